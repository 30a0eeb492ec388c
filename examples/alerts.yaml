groups:
  - name: graphsonde
    rules:
      # The monitor has already confirmed the verdict with a second run, so this need not wait.
      - alert: GraphCheckRejected
        expr: graphsonde_check_verdict{verdict="reject"} == 1
        annotations:
          summary: 'The graph no longer passes {{ $labels.check }}.'
      - alert: GraphCheckInconclusive
        expr: graphsonde_check_verdict{verdict="inconclusive"} == 1
        for: 30m
        annotations:
          summary: '{{ $labels.check }} cannot tell. Raise its budget or its timeout.'
      - alert: GraphSourceDown
        expr: graphsonde_source_up == 0
        for: 5m
        annotations:
          summary: 'The monitor cannot read {{ $labels.source }}.'
      - alert: GraphStreamLagging
        expr: graphsonde_source_consumer_lag_messages > 1000000
        for: 15m
        annotations:
          summary: 'The monitor is falling behind {{ $labels.source }}.'
      # Set the age to what is a long silence on your topics.
      - alert: GraphStreamSilent
        expr: graphsonde_source_newest_event_age_seconds > 6 * 3600
        annotations:
          summary: '{{ $labels.source }} has had no event for 6 hours. Is its producer running?'
      - alert: GraphStreamUnreadable
        expr: increase(graphsonde_source_unreadable_messages_total[15m]) > 0 and graphsonde_source_recent_unreadable_ratio > 0.01
        annotations:
          summary: 'Over 1 % of the recent messages of {{ $labels.source }} cannot be read.'
      - alert: GraphWebhookFailing
        expr: graphsonde_webhook_undelivered_alerts > 0 and increase(graphsonde_webhook_failures_total[5m]) > 0
        for: 5m
        annotations:
          summary: The monitor cannot deliver its alerts.
      - alert: GraphWriteFailing
        expr: increase(graphsonde_write_failures_total[15m]) > 0 or increase(graphsonde_source_checkpoint_failures_total[15m]) > 0
        annotations:
          summary: The monitor cannot save its state. Check the disk.
      - alert: GraphConfigRefused
        expr: graphsonde_config_last_reload_successful == 0
        for: 10m
        annotations:
          summary: The monitor refused its new config, and still runs the old one.
      - alert: GraphMonitorDown
        expr: up{job="graphsonde"} == 0
        for: 5m
        annotations:
          summary: The monitor does not answer.
