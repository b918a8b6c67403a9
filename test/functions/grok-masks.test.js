import t from "tap";
import { evaluate } from "../support/rules.js";

/** Texts in which `«…»` marks all that a mask must cover. */
const TEXTS = {
  EMAILADDRESS: [
    "to «20481@mail.test» and «a@b.test»",
    "«_ann@example.com», «o'brien@example.com»,«ann+tag@example.com».",
    "to=«ann@example.com» from=<«bob@example.com»> '«cy@example.com»'",
    "mailto:«ann@example.com» /users/«bob@example.com»/cart",
    "«josé@müller.example» 邮箱«ann@example.com»已满",
    "«bounce+ann=example.com@list.test» «SRS0=a/b=TT=example.com=ann@relay.test»",
    "@ann and ann@ are none",
  ],
  IP: [
    "std::bad_alloc from «::1»",
    "Vec3::add, Base64::decode, Foo::Bar::face, std::vector<int>::add, Abc::~Abc, a::b::c, ::decade",
    "[«::»]:80 [«2001:db8::1»]:443 ip=«fe80::1%eth0». ->«::1»",
    "IPv6:«2001:db8::1» peer_«2001:db8::1»_up 地址«2001:db8::1»不通",
    "«2001:db8:0:0:0:0:0:1»:8080 «::ffff:192.0.2.1»",
    "MD5:aa:bb:cc:dd:ee:ff:00:11:22:33:44:55:66:77:88:99 at 09:15:00",
    "OID 1.3.6.1.4.1.9.9.109 and 1.2.3.4.5.6",
    "«192.0.2.1».8080 > «192.0.2.2». ip«192.0.2.3»:80 «192.0.2.4»-«192.0.2.9»",
  ],
  MAC: ["«02:00:5e:10:00:ab» mac«02-00-5E-10-00-AB» «0200.5e10.00ab»", "backup-2025-02-03-09-15-00 123456.7890.12345"],
  CHINAID: ["id«99010119900228123X»,«990101900228123»", "order 99010119900228123456 and 1299010119900228123X"],
  HOSTNAME: ["主机«db1.example.com»不通"],
  URI: [
    "«http://example.com:8080/a» from ann@example.com",
    '{"url":"«http://example.com:80»","by":"ann@example.com"}',
    "«redis://:secret@cache:6379/0» «https://ann%40example.com:a/b@example.com/»",
    "«http://[2001:db8::1]:8080/a» «https://example.com?token=1»",
  ],
};

t.test("a mask covers the whole of each find, and nothing else", async (t) => {
  for (const [name, texts] of Object.entries(TEXTS)) {
    for (const marked of texts) {
      const call = String.raw`regex_replace(v("m"), grok("%{${name}}"), r"«\g<0>»")`;
      t.equal(await evaluate(call, { m: marked.replace(/[«»]/g, "") }), marked, name);
    }
  }
});
