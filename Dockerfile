FROM python:3.12-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /source/
RUN pip install --no-cache-dir -r /source/requirements.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps /source && rm -rf /source

RUN useradd --create-home valvesite && install -d -o valvesite -m 700 /data
USER valvesite
ENV VALVESITE_DATA=/data PYTHONUNBUFFERED=1
EXPOSE 8000
CMD ["valvesite", "serve", "--host", "0.0.0.0"]
