# docker build .                        loglathe alone
# docker build --target with-stores .   with the clients of Redis, MySQL, PostgreSQL and Tablestore
FROM node:24-bookworm-slim AS build
WORKDIR /opt/loglathe
COPY package.json package-lock.json .npmrc tsconfig.json ./
RUN npm ci --ignore-scripts
COPY scripts/build-kernel.js scripts/link.js scripts/
COPY src src
RUN npm run build \
  && find dist \( -name '*.map' -o -name '*.d.ts' -o -name .tsbuildinfo \) -delete \
  && chmod +x dist/cli/main.js

FROM build AS modules
RUN npm pkg delete devDependencies peerDependencies peerDependenciesMeta \
  && npm prune --ignore-scripts

# The optional peers become dependencies, and so stay at the versions of the lock file. DuckDB is no store's client.
FROM build AS modules-with-stores
RUN npm pkg set --json optionalDependencies="$(npm pkg get peerDependencies)" \
  && npm pkg delete devDependencies peerDependencies peerDependenciesMeta optionalDependencies.@duckdb/node-api \
  && npm prune --ignore-scripts

FROM node:24-bookworm-slim AS runtime
WORKDIR /opt/loglathe
COPY package.json LICENSE ./
COPY proto proto
COPY assets assets
COPY --from=build /opt/loglathe/dist dist
RUN ln -s /opt/loglathe/dist/cli/main.js /usr/local/bin/loglathe
# The image's user `node`, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
ENTRYPOINT ["loglathe"]
CMD ["serve", "/etc/loglathe/config.yaml"]

FROM runtime AS with-stores
COPY --from=modules-with-stores /opt/loglathe/node_modules node_modules

FROM runtime
COPY --from=modules /opt/loglathe/node_modules node_modules
