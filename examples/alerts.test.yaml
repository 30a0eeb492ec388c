# promtool test rules alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - series: graphsonde_check_verdict{check="camps",verdict="reject"}
        values: 0 0 1x10
      - series: graphsonde_source_up{source="people"}
        values: 1 0x10
    alert_rule_test:
      - { eval_time: 1m, alertname: GraphCheckRejected, exp_alerts: [] }
      - eval_time: 2m
        alertname: GraphCheckRejected
        exp_alerts:
          - exp_labels: { check: camps, verdict: reject }
            exp_annotations: { summary: The graph no longer passes camps. }
      - { eval_time: 3m, alertname: GraphSourceDown, exp_alerts: [] }
      - eval_time: 7m
        alertname: GraphSourceDown
        exp_alerts:
          - exp_labels: { source: people }
            exp_annotations: { summary: The monitor cannot read people. }
