# promtool test rules deploy/prometheus/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: one coordinator leads, then none leads, then one leads again, then all are down
    interval: 1m
    input_series:
      - {series: 'bjc_leader{instance="a"}', values: 1x4 0x4 0x4 stale}
      - {series: 'bjc_leader{instance="b"}', values: 0x4 0x4 1x4 stale}
    alert_rule_test:
      - {eval_time: 4m, alertname: BjcNoLeader}
      - {eval_time: 8m, alertname: BjcNoLeader, exp_alerts: [{exp_annotations: {summary: No coordinator leads.}}]}
      - {eval_time: 13m, alertname: BjcNoLeader}
      - {eval_time: 17m, alertname: BjcNoLeader, exp_alerts: [{exp_annotations: {summary: No coordinator leads.}}]}

  - name: every coordinator reports the store, and only the leader counts
    interval: 1m
    input_series:
      - {series: 'bjc_leader{instance="a"}', values: 1x10}
      - {series: 'bjc_leader{instance="b"}', values: 0x10}
      - {series: 'bjc_store_failing{instance="a"}', values: 0x4 1x5}
      - {series: 'bjc_store_failing{instance="b"}', values: 0x4 1x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: BjcStoreFailing}
      - eval_time: 8m
        alertname: BjcStoreFailing
        exp_alerts: [{exp_labels: {instance: a}, exp_annotations: {summary: The store cannot be written.}}]

  - name: a sweep that never stores anything is stalled, and one that moves or is paused is not
    interval: 1m
    input_series:
      - {series: 'bjc_leader{instance="a"}', values: 1x15}
      - {series: 'bjc_sweep_hands_done{instance="a",sweep="stuck"}', values: 0x15}
      - {series: 'bjc_sweep_hands_done{instance="a",sweep="moving"}', values: 0+100x15}
      - {series: 'bjc_sweep_hands_done{instance="a",sweep="paused"}', values: 7x15}
      - {series: 'bjc_sweep_state{instance="a",sweep="stuck",state="running"}', values: 1x15}
      - {series: 'bjc_sweep_state{instance="a",sweep="moving",state="running"}', values: 1x15}
      - {series: 'bjc_sweep_state{instance="a",sweep="paused",state="running"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 3m, alertname: BjcSweepStalled}
      - eval_time: 12m
        alertname: BjcSweepStalled
        exp_alerts:
          - exp_labels: {instance: a, sweep: stuck}
            exp_annotations: {summary: Sweep stuck is running and stores nothing.}
