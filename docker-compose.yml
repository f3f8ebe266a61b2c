# `docker compose up` starts Sineta on PostgreSQL and Redis, and prints the set-up link.
# Settings go in a file named .env beside this one: see docs/install.md.
name: sineta

services:
  sineta:
    build: .
    init: true
    restart: unless-stopped
    env_file:
      - path: .env
        required: false
    environment:
      DATABASE_URL: postgresql://sineta:${POSTGRES_PASSWORD:-sineta}@postgres:5432/sineta
      REDIS_URL: redis://redis:6379/0
    ports:
      - ${SINETA_LISTEN:-127.0.0.1:8000}:8000
    volumes:
      - data:/data
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy

  # Neither server publishes a port: only these containers can reach them.
  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: sineta
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-sineta}
      POSTGRES_DB: sineta
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that runs during the first start listens on a socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, sineta]
      interval: 3s
      retries: 20

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    # Redis holds only what can be lost.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 3s
      retries: 20

volumes:
  data:
  postgres:
