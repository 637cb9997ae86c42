# Build from the project's root: docker build -f deploy/Dockerfile -t emibot .
FROM python:3.11-slim AS build
WORKDIR /src
COPY deploy/requirements.txt .
RUN python -m venv /opt/emibot && /opt/emibot/bin/pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md ./
COPY calculations calculations
COPY bot bot
RUN /opt/emibot/bin/pip install --no-cache-dir --no-deps . && /opt/emibot/bin/pip uninstall --yes pip setuptools

FROM python:3.11-slim
COPY --from=build /opt/emibot /opt/emibot
RUN useradd --uid 10001 --no-create-home emibot && install -d -o emibot -m 700 /data
USER 10001
WORKDIR /data
VOLUME /data
ENV PATH=/opt/emibot/bin:$PATH \
    EMIBOT_DATABASE_URL=sqlite:////data/emibot.db \
    EMIBOT_LISTEN=0.0.0.0:8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8080); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["emibot"]
CMD ["run"]
