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
      - alert: GraphMonitorDown
        expr: up{job="graphsonde"} == 0
        for: 5m
        annotations:
          summary: The monitor does not answer.
