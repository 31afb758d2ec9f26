# A client file of format 1, as kc-login leaves it. The tokens are made up.
format_version: 1
token_url: "https://login.example.com/realms/quants/protocol/openid-connect/token"
client_id: "kdbai-desk"
grant_type: "external_token"
scope: "openid offline_access"
access_token: "sample-access-token"
expires_at: "2099-01-01T00:00:00.000Z" # Only for a token that is not a JWT
refresh_token: "sample-refresh-token"
