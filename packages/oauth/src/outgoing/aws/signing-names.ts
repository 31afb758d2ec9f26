/**
 * Each name that a service signs under, and the ends of the host prefixes that do not spell it so. An ending is whole
 * labels, unless it starts with a hyphen.
 */
const HOST_PREFIXES: Record<string, RegExp> = {
  appconfig: /appconfigdata/,
  appstream: /appstream2/,
  appsync: /appsync-api/,
  aps: /aps-workspaces/,
  "aws-marketplace": /-marketplace|(?<=\.)marketplace/,
  awsssoportal: /portal\.sso/,
  bedrock: /bedrock-(runtime|agent|agent-runtime|data-automation|data-automation-runtime)/,
  "bedrock-agentcore": /bedrock-agentcore-control/,
  cassandra: /cassandra-streams/,
  chime: /-chime/,
  cloudhsm: /cloudhsmv2/,
  cloudsearch: /cloudsearchdomain/,
  connect: /contact-lens/,
  dynamodb: /ddb|streams-dynamodb/,
  elasticfilesystem: /efs/,
  es: /aos/,
  "execute-api": /participant\.connect/,
  forecast: /forecastquery/,
  greengrass: /greengrass-ats\.iot/,
  "iot-jobs-data": /jobs\.iot/,
  iotdata: /(data|ats|-ats)\.iot/,
  ioteventsdata: /data\.iotevents/,
  IoTSecuredTunneling: /tunneling\.iot|iot-tunneling/,
  ivs: /ivsrealtime/,
  kafka: /kafka-api/,
  lakeformation: /-lakeformation/,
  lambda: /lambda-url/,
  lex: /-v2-lex/,
  logs: /stream(ing)?-logs/,
  "medical-imaging": /-medical-imaging/,
  memorydb: /memory-db/,
  mgh: /migrationhub-config/,
  mobiletargeting: /(?<!sms-voice\.)pinpoint/,
  "mturk-requester": /mturk-requester-sandbox/,
  "neptune-db": /neptune/,
  omics: /-omics/,
  personalize: /personalize-(events|runtime)/,
  "route53-recovery-control-config": /arc-recovery-control-config/,
  s3: /s3-(control|accesspoint|accelerate|external-1)/,
  s3express: /s3express-[\w-]+/,
  servicecatalog: /servicecatalog-appregistry/,
  servicediscovery: /data-servicediscovery/,
  ses: /email|mail-manager/,
  signer: /data-signer/,
  "sms-voice": /sms-voice\.pinpoint/,
  sqs: /queue/,
  "sso-oauth": /oidc/,
  states: /sync-states/,
  timestream: /timestream-(query|ingest)/,
};

const ENDINGS = Object.entries(HOST_PREFIXES).map(([name, { source }]) => ({
  name,
  pattern: new RegExp(`(^|\\.|(?=-))(${source})$`),
}));

/** The name under which a service signs, from the labels of its host that come before the region. */
export function signingName(labels: readonly string[]): string {
  const prefix = labels.slice(-2).join(".").replaceAll("-fips", "");
  return ENDINGS.find(({ pattern }) => pattern.test(prefix))?.name ?? prefix.slice(prefix.lastIndexOf(".") + 1);
}
