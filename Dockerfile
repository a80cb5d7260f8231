FROM python:3.11-slim AS build
RUN python -m venv /opt/rightseat
WORKDIR /source
COPY requirements-run.lock ./
RUN /opt/rightseat/bin/pip install --no-cache-dir --no-deps -r requirements-run.lock
COPY . .
RUN /opt/rightseat/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home rightseat && install -d -m 700 -o rightseat /data
COPY --from=build /opt/rightseat /opt/rightseat
ENV PATH=/opt/rightseat/bin:$PATH PYTHONUNBUFFERED=1 RIGHTSEAT_DATA_DIR=/data
USER 10001
WORKDIR /home/rightseat
# Compiles the solver into the user's cache, so that a new container need not.
RUN ["python", "-c", "import matching_engine; matching_engine.warm_up()"]
VOLUME /data
EXPOSE 8000
CMD ["rightseat", "serve", "--host", "0.0.0.0"]
