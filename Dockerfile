FROM python:3.11-slim-bookworm

# Pango and a font, for PDFs.
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /usr/src/sineta
COPY pyproject.toml requirements.lock README.md ./
COPY solver solver
COPY timetabling timetabling
COPY templates templates
COPY static static
# As constraints, the lock file fixes every version without installing the development tools.
RUN pip install --no-cache-dir --constraint requirements.lock .

RUN useradd --create-home sineta && install -d -o sineta -m 700 /data
USER sineta
WORKDIR /home/sineta
ENV SINETA_DATA=/data XDG_CACHE_HOME=/data/cache PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000

HEALTHCHECK --interval=30s --timeout=15s --start-period=60s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
CMD ["sineta", "serve", "--host", "0.0.0.0", "--port", "8000"]
