# NEO4J_PASSWORD=… docker compose up --build
# Then: the status page on http://127.0.0.1:9464, and Prometheus on http://127.0.0.1:9090.
services:
  neo4j:
    image: neo4j:5.26
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD}
      NEO4J_dbms_usage__report_enabled: 'false'
    healthcheck:
      test: wget -q -O /dev/null http://localhost:7474
      interval: 5s
      retries: 30

  kafka:
    image: apache/kafka:4.0.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server localhost:9092 --list
      interval: 10s
      retries: 15

  # Gives both stores something to watch. It refuses to write where there is data already.
  seed:
    build: { context: .., dockerfile: examples/Dockerfile }
    entrypoint: sh -c
    command:
      - |
        graphsonde generate neo4j://neo4j:7687 --vertices 50000
        graphsonde generate kafka://kafka:9092/ratings --vertices 1000 --clusters 2 --degree 40 --leak 0.3 --flip 0.02
    environment:
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
    depends_on:
      neo4j: { condition: service_healthy }
      kafka: { condition: service_healthy }

  monitor:
    build: { context: .., dockerfile: examples/Dockerfile }
    command: watch /etc/graphsonde.yaml
    environment:
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
    volumes:
      - ./graphsonde.yaml:/etc/graphsonde.yaml:ro
      - state:/data
    ports: ['127.0.0.1:9464:9464']

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./alerts.yaml:/etc/prometheus/alerts.yaml:ro
    ports: ['127.0.0.1:9090:9090']

volumes:
  state:
