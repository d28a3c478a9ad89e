# Untested: it has never been started. Put ERP_URL, WAREHOUSE_PASSWORD (letters and digits)
# and PREFECT_LOGIN (user:password) in a file .env beside this one.
x-rsinv: &rsinv
  build: { context: .., dockerfile: deployments/Dockerfile }
  restart: unless-stopped
  init: true

services:
  warehouse:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: rsinv
      POSTGRES_PASSWORD: ${WAREHOUSE_PASSWORD:?}
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["warehouse:/var/lib/postgresql/data"]

  prefect:
    <<: *rsinv
    command: prefect server start --host 0.0.0.0
    environment:
      PREFECT_HOME: /data
      PREFECT_SERVER_API_AUTH_STRING: ${PREFECT_LOGIN:?}
      PREFECT_SERVER_ANALYTICS_ENABLED: "false"
      PREFECT_SERVER_UI_API_URL: /api
      PREFECT_SERVER_UI_STATIC_DIRECTORY: /data/ui
    ports: ["127.0.0.1:4200:4200"]
    volumes: ["prefect:/data"]
    healthcheck:
      test: ["CMD", "python", "-c", "import httpx; httpx.get('http://localhost:4200/api/health').raise_for_status()"]
      start_period: 2m

  rsinv:
    <<: *rsinv
    depends_on:
      prefect: { condition: service_healthy }
      warehouse: { condition: service_started }
    stop_grace_period: 1m
    environment:
      PREFECT_API_URL: http://prefect:4200/api
      PREFECT_API_AUTH_STRING: ${PREFECT_LOGIN:?}
      PREFECT_UI_URL: http://localhost:4200
      RSINV_SOURCE__URL: ${ERP_URL:?}
      RSINV_WAREHOUSE__URL: postgresql://rsinv:${WAREHOUSE_PASSWORD:?}@warehouse/rsinv
      RSINV_OUTPUT__FOLDER: /data/reports
    volumes: ["./rsinv.toml:/etc/rsinv/rsinv.toml:ro", "reports:/data"]

volumes: { warehouse: {}, prefect: {}, reports: {} }
