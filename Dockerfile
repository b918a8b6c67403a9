FROM node:20-bookworm-slim AS build
WORKDIR /opt/loglathe
COPY package.json package-lock.json .npmrc tsconfig.json ./
RUN npm ci --ignore-scripts
COPY scripts/build-kernel.js scripts/
COPY src src
RUN node scripts/build-kernel.js && npx tsc --declaration false --sourceMap false && npx tsc -p src/tools/playground/page --sourceMap false && npm prune --omit=dev --ignore-scripts && chmod +x dist/cli/main.js

FROM node:20-bookworm-slim
WORKDIR /opt/loglathe
COPY package.json LICENSE ./
COPY proto proto
COPY assets assets
COPY --from=build /opt/loglathe/node_modules node_modules
COPY --from=build /opt/loglathe/dist dist
RUN ln -s /opt/loglathe/dist/cli/main.js /usr/local/bin/loglathe
# The image's user `node`, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
ENTRYPOINT ["loglathe"]
CMD ["serve", "/etc/loglathe/config.yaml"]
