import t from "tap";
import { expandGrok } from "#dist/functions/regex/grok-expansion.js";
import { builtInNames, productPatterns } from "#dist/functions/regex/grok-library.js";
import { parsePattern } from "#dist/values/regex/parser.js";
import { transform } from "../support/rules.js";

const SYSLOG = "Feb  3 09:15:00 gate";
const BRO = "1738574100.25\tCa1\t192.0.2.1\t50000\t198.51.100.2\t53";
const JUNOS = "192.0.2.1/50000->198.51.100.2/443 junos-https";

/** A pattern, a line in which `«field=value»` marks what must be captured, and any further fields. */
// prettier-ignore
const LINES = [
  ["S3_ACCESS_LOG", '«owner=79a5» «bucket=logs» [03/Feb/2025:09:15:00 +0000] «clientip=192.0.2.3» - 3E57 REST.GET.OBJECT «key=a.txt» "«verb=GET» /a.txt HTTP/1.1" «response=200» - «bytes=113» - 7 - "-" «agent="curl/8"» -', { error_code: undefined }],
  ["ELB_ACCESS_LOG", '2025-02-03T09:15:00.5Z «elb=front» 192.0.2.1:«clientport=2817» «backendip=10.0.0.1»:80 0.00007 «backend_processing_time=0.001» 0.00005 200 200 0 «bytes=29» "GET «proto=http»://«urihost=example.com:80»«path=/a»«params=?b=1» HTTP/1.1"'],
  ["BACULA_LOGLINE", '«bts=03-Feb 09:15» «hostname=vault-sd» JobId «jobid=7»: End of medium on Volume "«volume=Full-01»" Bytes=1,234,567 Blocks=19 at 03-Feb-2025 09:15.'],
  ["BACULA_LOGLINE", "03-Feb 09:15 vault-dir JobId 7: Warning: bsock.c:107 Could not connect to Client: «client=web-fd» on web:9102. ERR=«berror=Connection refused»"],
  ["BRO_DNS", `${BRO}\t«proto=udp»\t7\t«query=example.com»\t1\tC_INTERNET\t1\tA\t0\tNOERROR\t«AA=F»\tF\tT\tT\t0\t«answers=192.0.2.9»\t60.0\t«rejected=F»\tadded`],
  ["BRO_CONN", `${BRO}\tudp\t«service=dns»\t0.01\t29\t«resp_bytes=45»\tSF\t-\t0\t«history=Dd»\t1\t57\t1\t73\t«tunnel_parents=(empty)»`],
  ["CISCO_TAGGED_SYSLOG", "<«syslog_pri=166»>«timestamp=Feb 03 2025 09:15:00» «sysloghost=asa1» : %«ciscotag=ASA-6-302013»: Built"],
  ["CISCOFW105009", "(Primary) Testing on interface «interface_name=inside» Passed"],
  ["CISCOFW106006_106007_106010", "«action=Deny» inbound UDP from 192.0.2.1/137 to 10.0.0.1/137 on interface «interface=outside»"],
  ["CISCOFW106015", "Deny TCP («policy_id=no connection») from 192.0.2.1/443 to 10.0.0.1/50000 flags «tcp_flags=FIN ACK»  on interface «interface=outside»"],
  ["CISCOFW106023", 'Deny tcp src «src_interface=outside»:«src_ip=192.0.2.1»/«src_port=50000» dst inside:10.0.0.1/22 by access-group "«policy_id=edge»" [0x0, «hashcode2=0x1»]'],
  ["CISCOFW106100", "access-list edge permitted tcp inside/10.0.0.1(50000)(«src_fwuser=ann») -> outside/«dst_ip=192.0.2.1»(443)(«dst_fwuser=bob») hit-cnt 1 «interval=first hit» [0x1, 0x0]"],
  ["CISCOFW302013_302014_302015_302016", "«action=Teardown» TCP connection «connection_id=91» for outside:192.0.2.1/443 to inside:10.0.0.1/50000 duration «duration=0:00:30» bytes «bytes=512» «reason=TCP FINs»"],
  ["CISCOFW302013_302014_302015_302016", "Built «direction=outbound» TCP connection 91 for outside:«src_ip=2001:db8::1»/443 (2001:db8::1/443) to inside:10.0.0.1/50000 («dst_mapped_ip=192.0.2.7»/1024)"],
  ["CISCOFW305011", "Built «xlate_type=dynamic» TCP translation from inside:10.0.0.1/50000 to outside:«src_xlated_ip=192.0.2.7»/«src_xlated_port=1024»"],
  ["CISCOFW733100", "[ «drop_type=Scanning»] drop «drop_rate_id=rate-1» exceeded. Current burst rate is 9 per second, max configured rate is «drop_rate_max_burst=10»; Current average rate is «drop_rate_current_avg=8» per second, max configured rate is 5; Cumulative total count is 4900"],
  ["EXIM_REMOTE_HOST", "<= ann@example.com H=«remote_hostname=mx.example.com» («remote_heloname=mx») [«remote_host=192.0.2.1»] P=esmtp"],
  ["HAPROXYHTTP", `${SYSLOG} «program=haproxy»[7]: «client_ip=192.0.2.1»:50000 [03/Feb/2025:«haproxy_time=09:15:00».«haproxy_milliseconds=655»] www «backend_name=app»/s1 10/0/30/69/«time_duration=109» «http_status_code=200» 2750 - - «termination_state=----» 1/1/1/1/0 0/0 {«captured_request_headers=example.com»} {} "«http_verb=GET» «http_request=/a?b=1» HTTP/«http_version=1.1»"`],
  ["HAPROXYHTTPBASE", '192.0.2.1:50000 [03/Feb/2025:09:15:00.655] www www/«server_name=<NOSRV>» -1/-1/-1/-1/0 400 187 - - PR-- 1/1/0/0/0 0/0 "<BADREQ>"', { http_verb: undefined }],
  ["HAPROXYTCP", `${SYSLOG} haproxy[7]: 192.0.2.1:50000 [03/Feb/2025:09:15:00.443] db db/s1 0/0/5007 «bytes_read=212» -- 0/0/0/0/«retries=3» 0/«backend_queue=0»`],
  ["JAVASTACKTRACEPART", "\tat «class=org.acme_shop.Cart$Item».«method=<init>»(«file=Cart.java»:«line=12»)"],
  ["JAVASTACKTRACEPART", "\tat «class=java.lang.Object».«method=wait»(«file=Native Method»)", { line: undefined }],
  ["CATALINALOG", "«timestamp=Feb 3, 2025 9:15:00 AM» «class=org.acme.Cart» «logmessage=start up»"],
  ["TOMCATLOG", "«timestamp=2025-02-03 09:15:00,269 -0800» | «level=ERROR» | «class=org.acme.Cart» - «logmessage=it is empty»"],
  ["RT_FLOW1", `«event=RT_FLOW_SESSION_CLOSE»: «close_reason=session closed TCP FIN»: ${JUNOS} «nat_src_ip=192.0.2.7»/1024->198.51.100.2/443 out None 6 «policy_name=web» trust untrust 91 9(«sent=700») 8(«received=4100») «elapsed_time=3» UNKNOWN`],
  ["RT_FLOW3", `RT_FLOW_SESSION_DENY: session denied ${JUNOS} «protocol_id=6»(0) «policy_name=default» untrust «to_zone=trust» UNKNOWN`],
  ["SYSLOGLINE", "«timestamp8601=2025-02-03T09:15:00.1+01:00» «logsource=gate» «program=sshd»[«pid=9»]: «message=closed: by peer»"],
  ["SYSLOGPAMSESSION", `${SYSLOG} sudo: «pam_module=pam_unix»(«pam_caller=sudo:session»): session «pam_session_state=opened» for user «username=root» by «pam_by=ann(uid=0)»`],
  ["CRONLOG", `${SYSLOG} CRON[9]: («user=root») «action=CMD» («message=run-parts /etc/cron.hourly»)`],
  ["SYSLOG5424LINE", '<«syslog5424_pri=165»>1 2025-02-03T09:15:00Z «syslog5424_host=2001:db8::1» «syslog5424_app=app» - ID47 «syslog5424_sd=[a@1 b="c"][d@1]» «syslog5424_msg=it ran»', { syslog5424_proc: undefined }],
  ["MCOLLECTIVE", "I, [«timestamp=2025-02-03T09:15:00.1» #«pid=7»]  «event_level=INFO» -- : up"],
  ["MONGO3_LOG", "2025-02-03T09:15:00.1+0000 «severity=I» «component=NETWORK»  [«context=conn1»] «message=end connection»"],
  ["MONGO_SLOWQUERY", "query «database=shop».«collection=cart-items» query: «query={ id: { $gt: 1 } }» ntoreturn:0 ntoskip:0 nscanned:«nscanned=90» keyUpdates:0 nreturned:«nreturned=12» reslen:20 «duration=112»ms"],
  ["NAGIOSLOGLINE", "[«nagios_epoch=1738574100»] «nagios_type=SERVICE ALERT»: «nagios_hostname=web»;«nagios_service=Disk /»;«nagios_state=CRITICAL»;SOFT;«nagios_attempt=1»;«nagios_message=2% free; act»"],
  ["NAGIOSLOGLINE", "[1738574100] EXTERNAL COMMAND: «nagios_command=DISABLE_SVC_CHECK»;«nagios_hostname=web»;«nagios_service=Disk /»"],
  ["NETSCREENSESSIONLOG", `${SYSLOG} ns1: NetScreen device_id=«device_id=ns1» [Root]system-notification-00257(traffic): start_time="2025-02-03 09:15:00" duration=4 policy_id=1 service=«service=https» proto=6 src zone=Trust dst zone=Untrust action=«action=Permit» sent=7 rcvd=9 src=10.0.0.1 dst=192.0.2.1 src_port=50000 dst_port=443 src-xlated ip=«src_xlated_ip=192.0.2.7» port=1024 dst-xlated ip=192.0.2.1 port=443 session_id=91 reason=«reason=Close - TCP FIN»`],
  ["POSTGRESQL", "«timestamp=02/03/2025 09:15:00» UTC «user_id=ann» «connection_id=67a0.1f» «pid=7»"],
  ["RAILS3", 'Started «verb=GET» "«request=/cart»" for «clientip=192.0.2.1» at 2025-02-03 09:15:00 +0100\nProcessing by «controller=CartController»#«action=show» as «format=HTML»\n  Parameters: {«params="id"=>"1"»}\n  «context=Rendered show\n»Completed «response=200» OK in «totalms=12»ms (Views: «viewms=9.5»ms | ActiveRecord: «activerecordms=1.1»ms)'],
  ["REDISLOG", "[«pid=7»] «timestamp=03 Feb 09:15:00.125» * Ready"],
  ["RUBY_LOGGER", "W, [2025-02-03T09:15:00.1 #7]  «loglevel=WARN» -- «progname=shop»: «message=low: 2 left»"],
  ["SHOREWALL", `${SYSLOG} kernel: [7.1] Shorewall:«nf_action1=net2fw»:«nf_action2=DROP»:IN=«nf_in_interface=eth0» OUT= MAC=«nf_dst_mac=02:00:5e:10:00:01»:«nf_src_mac=02:00:5e:10:00:02»:08:00 SRC=«nf_src_ip=192.0.2.1» DST=10.0.0.1 LEN=«nf_len=60» TOS=0x00 PREC=0x00 TTL=52 ID=7 DF PROTO=«nf_protocol=TCP» SPT=50000 DPT=«nf_dst_port=22» WINDOW=9`],
];

const MARK = /«(\w+)=([^»]*)»/g;

t.test("a product's line gives its fields", async (t) => {
  for (const [name, marked, others = {}] of LINES) {
    const marks = Array.from(marked.matchAll(MARK), ([, field, value]) => [field, value]);
    const expected = { ...Object.fromEntries(marks), ...others };
    const [record] = await transform(`e_regex("m", grok("%{${name}}"))`, { m: marked.replace(MARK, "$2") });
    t.strictSame(Object.fromEntries(Object.keys(expected).map((field) => [field, record[field]])), expected, name);
  }
});

t.test("all of the vendor's patterns compile, and none has an unnamed group", async (t) => {
  t.equal(productPatterns().size, 226);
  t.equal(new Set(builtInNames()).size, builtInNames().length, "no name has two meanings");
  const withUnnamed = builtInNames().filter((name) => {
    const { groupCount, names } = parsePattern(expandGrok(`%{${name}}`, false, new Map()));
    return groupCount !== [...names.values()].flat().length;
  });
  t.strictSame(withUnnamed, []);
});
