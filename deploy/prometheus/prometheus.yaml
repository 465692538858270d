# Scrapes every coordinator. docs/how-to/monitor.md says how to make the two files that this names.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: bjc
    scheme: https
    authorization: {credentials_file: bjc.token}
    tls_config: {ca_file: bjc.crt, server_name: localhost}   # the certificate's name, on any host
    static_configs:
      - targets: ["127.0.0.1:4080"]
