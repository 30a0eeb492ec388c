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

  - interval: 1m
    input_series:
      - series: graphsonde_source_newest_event_age_seconds{source="ratings"}
        values: 21500+60x10
      - series: graphsonde_source_unreadable_messages_total{source="ratings"}
        values: 0 0 100x10
      - series: graphsonde_source_recent_unreadable_ratio{source="ratings"}
        values: 0 0 0.1x10
      - series: graphsonde_webhook_undelivered_alerts
        values: 0 0 1x10
      - series: graphsonde_webhook_failures_total
        values: 0 0+1x10
      - series: graphsonde_write_failures_total{file="history"}
        values: 0 0 1x10
      - series: graphsonde_config_last_reload_successful
        values: 1 1 0x12
    promql_expr_test:
      - { expr: ALERTS, eval_time: 1m, exp_samples: [] }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 12m
        exp_samples:
          - { labels: '{alertname="GraphStreamSilent"}', value: 1 }
          - { labels: '{alertname="GraphStreamUnreadable"}', value: 1 }
          - { labels: '{alertname="GraphWebhookFailing"}', value: 1 }
          - { labels: '{alertname="GraphWriteFailing"}', value: 1 }
          - { labels: '{alertname="GraphConfigRefused"}', value: 1 }
