# PostgreSQL, a coordinator and workers. Build the image first: see docs/how-to/deploy.md.
name: bjc

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: bjc
      POSTGRES_DB: bjc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in the environment or in deploy/.env}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      # Over TCP, because the server that makes the database on the first start answers on its socket file.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, bjc]
      interval: 2s
      retries: 30
    networks: [store]
    restart: unless-stopped

  # Makes the key and a worker key on the first start, and leaves them alone afterwards.
  key:
    image: bjc
    pull_policy: never
    entrypoint: [sh, -c, 'test -e "$$WORKER_KEY" || bjc key --worker "$$WORKER_KEY"']
    environment:
      WORKER_KEY: /worker-key/key.pem
    volumes: [key:/key, worker-key:/worker-key]

  coordinator:
    image: bjc
    pull_policy: never
    command: [coordinator, --listen, "127.0.0.1:4053", --api-listen, "0.0.0.0:4080", --threads, "0"]
    environment:
      # The database has no certificate, and only the coordinator can reach it.
      BJC_STORE: postgres://bjc@postgres:5432/bjc?sslmode=disable
      # Outside the URL, the password needs no percent-encoding.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in the environment or in deploy/.env}
    volumes: [key:/key:ro]
    networks: [default, store]
    ports: ["127.0.0.1:4080:4080"]
    depends_on:
      key: {condition: service_completed_successfully}
      postgres: {condition: service_healthy}
    stop_grace_period: 45s
    restart: unless-stopped

  # A worker holds only the worker key, so a learner can neither use the API nor reach the database.
  worker:
    image: bjc
    pull_policy: never
    command: [worker, --connect, "coordinator:4080", --threads, "${WORKER_THREADS:-1}"]
    environment:
      # Docker passes the host's proxy on to its containers.
      no_proxy: coordinator
    volumes: [worker-key:/key:ro]
    depends_on:
      key: {condition: service_completed_successfully}
    deploy:
      replicas: 2
    stop_grace_period: 45s
    restart: unless-stopped

networks:
  store:

volumes:
  database:
  key:
  worker-key:
