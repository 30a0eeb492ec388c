# Every interface, because Prometheus runs in another container. The default is loopback.
listen: 0.0.0.0:9464
history:
  file: /data/history.jsonl
# webhook: ${ALERT_WEBHOOK_URL}

sources:
  people:
    url: neo4j://neo4j:7687
    password: ${NEO4J_PASSWORD}
    label: Vertex
    idProperty: id
  ratings:
    url: kafka://kafka:9092/ratings
    checkpoint: /data/ratings.state

checks:
  bad-import:
    source: people
    check: drift
    rolling: 1h
    every: 1m
  four-communities:
    source: people
    check: clusters
    k: 4
    every: 1m
    budget: 50000
    rate: 20000
  two-camps:
    source: ratings
    check: balance
    tolerance: 0.2
    every: 1m
