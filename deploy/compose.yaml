# PostgreSQL, a coordinator and workers. Build the image first: see docs/deploy.md.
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
    restart: unless-stopped

  # Makes the key on the first start, and leaves it alone afterwards.
  key:
    image: bjc
    pull_policy: never
    command: [key]
    volumes: [key:/key]

  coordinator:
    image: bjc
    pull_policy: never
    command: [coordinator, --listen, "0.0.0.0:4053", --advertise, "coordinator:4053", --api-listen, "0.0.0.0:4080", --threads, "0"]
    environment:
      # The database has no certificate, and only these services can reach it.
      BJC_STORE: postgres://bjc@postgres:5432/bjc?sslmode=disable
      # Outside the URL, the password needs no percent-encoding.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in the environment or in deploy/.env}
    volumes: [key:/key:ro]
    ports: ["127.0.0.1:4080:4080"]
    depends_on:
      key: {condition: service_completed_successfully}
      postgres: {condition: service_healthy}
    stop_grace_period: 45s
    restart: unless-stopped

  # Each advertises its container's host name, which the network resolves.
  worker:
    image: bjc
    pull_policy: never
    command: [worker, --join, "coordinator:4053", --listen, "0.0.0.0:4054", --threads, "${WORKER_THREADS:-1}"]
    volumes: [key:/key:ro]
    depends_on:
      key: {condition: service_completed_successfully}
    deploy:
      replicas: 2
    stop_grace_period: 45s
    restart: unless-stopped

volumes:
  database:
  key:
