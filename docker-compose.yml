# POSTGRES_PASSWORD must be set, in the environment or in a file .env beside this one.
x-valvesite: &valvesite
  build: .
  restart: unless-stopped
  init: true
  environment:
    DATABASE_URL: postgresql://valvesite@postgres/valvesite
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    REDIS_URL: redis://redis:6379/0
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-}
    SITE_URL: ${SITE_URL:-}
    EMAIL_URL: ${EMAIL_URL:-}
    TRUSTED_PROXIES: ${TRUSTED_PROXIES:-}
    REQUESTS_A_MINUTE: ${REQUESTS_A_MINUTE:-}
    OPEN_SIGNUP: ${OPEN_SIGNUP:-}
    TIME_ZONE: ${TIME_ZONE:-UTC}
  volumes:
    - data:/data # the generated secret key

services:
  web:
    <<: *valvesite
    command: valvesite serve --host 0.0.0.0 --no-worker
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      # /healthz as a whole needs the worker, which waits for this service to have migrated.
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client, json; site = http.client.HTTPConnection('127.0.0.1', 8000);
          site.request('GET', '/healthz'); exit(json.load(site.getresponse())['database'] != 'ok')
      interval: 10s
      timeout: 10s
      start_period: 90s

  worker:
    <<: *valvesite
    command: valvesite worker
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client, json; site = http.client.HTTPConnection('web', 8000);
          site.request('GET', '/healthz', headers={'Host': 'localhost'});
          exit(json.load(site.getresponse())['worker'] != 'ok')
      interval: 15s
      timeout: 10s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: valvesite
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, valvesite]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    command: redis-server --appendonly yes --maxmemory-policy noeviction
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
  redis:
