# The whole cluster on one machine, with its dashboards. `npm run up` makes its secrets and starts it.
name: vitalstream

x-service: &service
  build: { context: ., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  # A service takes up to 20 s to drain.
  stop_grace_period: 30s
  environment:
    VITALSTREAM_TOKEN: &token ${VITALSTREAM_TOKEN:?run npm run up, which makes one}
    VITALSTREAM_KAFKA_BROKERS: kafka:9092
    VITALSTREAM_CASSANDRA_HOSTS: cassandra-1:9042,cassandra-2:9042,cassandra-3:9042
    VITALSTREAM_CASSANDRA_REPLICATION: '3'
    VITALSTREAM_BUCKET: s3://vitalstream
    VITALSTREAM_S3_ENDPOINT: http://s3:7070
    VITALSTREAM_S3_ACCESS_KEY: &access-key vitalstream
    VITALSTREAM_S3_SECRET_KEY: *token
  depends_on:
    kafka: &healthy { condition: service_healthy }
    cassandra-3: *healthy
    s3: *healthy

x-cassandra: &cassandra
  image: cassandra:5.0.9
  restart: unless-stopped
  stop_grace_period: 1m
  # Cassandra keeps deleted rows in its files until a compaction happens to meet them, so one is forced each day.
  entrypoint:
    - sh
    - -c
    - |
      while sleep 86400; do nodetool flush; nodetool garbagecollect vitalstream; done &
      exec docker-entrypoint.sh cassandra -f
  environment:
    CASSANDRA_CLUSTER_NAME: vitalstream
    CASSANDRA_SEEDS: cassandra-1
    MAX_HEAP_SIZE: 1G
    HEAP_NEWSIZE: 256M
    # By default a write is acknowledged up to 10 s before it reaches the disk, and these nodes share one power supply.
    JVM_EXTRA_OPTS: >-
      -Dcassandra.config.allow_system_properties=true
      -Dcassandra.settings.commitlog_sync=batch
      -Dcassandra.settings.commitlog_sync_period=0ms
  healthcheck:
    test: [CMD-SHELL, nodetool statusbinary | grep -qx running]
    interval: 15s
    timeout: 15s
    start_period: 5m

services:
  ingestor:
    <<: *service
    command: [serve, --only, ingestor]

  cleaner:
    <<: *service
    command: [serve, --only, cleaner]

  aggregator:
    <<: *service
    command: [serve, --only, aggregator]

  ml-trainer:
    <<: *service
    command: [serve, --only, ml-trainer]

  results-api:
    <<: *service
    command: [serve, --only, results-api]
    ports: ['127.0.0.1:8080:8080']

  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
    volumes: ['kafka:/var/lib/kafka/data']
    healthcheck:
      test: [CMD-SHELL, /opt/kafka/bin/kafka-broker-api-versions.sh --bootstrap-server kafka:9092 > /dev/null]
      interval: 15s
      timeout: 15s
      start_period: 2m

  # Nodes must join one at a time. They know each other by address, which must therefore survive a restart.
  cassandra-1:
    <<: *cassandra
    networks: { default: { ipv4_address: '${CLUSTER_NETWORK:-172.29.84}.11' } }
    volumes: ['cassandra-1:/var/lib/cassandra']

  cassandra-2:
    <<: *cassandra
    networks: { default: { ipv4_address: '${CLUSTER_NETWORK:-172.29.84}.12' } }
    volumes: ['cassandra-2:/var/lib/cassandra']
    depends_on: { cassandra-1: *healthy }

  cassandra-3:
    <<: *cassandra
    networks: { default: { ipv4_address: '${CLUSTER_NETWORK:-172.29.84}.13' } }
    volumes: ['cassandra-3:/var/lib/cassandra']
    depends_on: { cassandra-2: *healthy }

  s3:
    image: versity/versitygw:v1.8.0
    restart: unless-stopped
    # Each folder under /data is a bucket.
    entrypoint: [sh, -c, mkdir -p /data/vitalstream && exec versitygw --port :7070 --health /health posix /data]
    environment:
      ROOT_ACCESS_KEY: *access-key
      ROOT_SECRET_KEY: *token
    ports: ['127.0.0.1:7070:7070']
    volumes: ['s3:/data']
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:7070/health']
      interval: 5s
      timeout: 5s

  prometheus:
    extends: { file: deploy/compose/monitoring.yml, service: prometheus }
    command: [--config.file=/etc/prometheus/cluster.yml, --storage.tsdb.path=/prometheus]
    ports: ['127.0.0.1:9090:9090']

  grafana:
    extends: { file: deploy/compose/monitoring.yml, service: grafana }
    environment:
      PROMETHEUS_URL: http://prometheus:9090
      VITALSTREAM_URL: http://results-api:8080
    ports: ['127.0.0.1:3000:3000']

networks:
  default:
    ipam:
      # The other containers get their addresses from the upper half.
      config:
        - subnet: ${CLUSTER_NETWORK:-172.29.84}.0/24
          ip_range: ${CLUSTER_NETWORK:-172.29.84}.128/25

volumes:
  kafka:
  cassandra-1:
  cassandra-2:
  cassandra-3:
  s3:
  prometheus:
  grafana:
