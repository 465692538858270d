# Build from the repository's root. docs/how-to/deploy.md says which two images to give.
# The default target has bjc alone. The target "learners" adds Python and the package.
ARG SDK_IMAGE
ARG RUNTIME_IMAGE

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/BlackjackCluster.Cli --output /opt/bjc -p:RunAnalyzers=false

FROM build AS wheel
RUN apt-get update && apt-get install -y --no-install-recommends clang zlib1g-dev python3-pip
RUN BJC_WHEEL_COMMAND=none python3 -m pip wheel --no-deps --wheel-dir /wheel ./src/python

FROM ${RUNTIME_IMAGE} AS command
COPY --from=build /opt/bjc /opt/bjc
# A new volume takes its owner from the folder that it covers.
RUN ln -s /opt/bjc/bjc /usr/local/bin/bjc && install -d -o 1654 -g 1654 -m 750 /data /key /worker-key
# The official images' "app" user, by number so that Kubernetes can tell that it is not root.
USER 1654:1654
WORKDIR /data
ENV BJC_KEY=/key/key.pem
ENV BJC_API=127.0.0.1:4080
EXPOSE 4053 4054 4080
ENTRYPOINT ["bjc"]
CMD ["--help"]

FROM command AS learners
# What your learners import beside NumPy, as in --build-arg PACKAGES="torch stable-baselines3".
ARG PACKAGES
USER 0:0
RUN apt-get update && apt-get install -y --no-install-recommends python3-venv && rm -rf /var/lib/apt/lists/*
COPY --from=wheel /wheel /wheel
RUN python3 -m venv /opt/bjc-venv && /opt/bjc-venv/bin/pip install --no-cache-dir /wheel/*.whl ${PACKAGES}
ENV PATH=/opt/bjc-venv/bin:${PATH}
USER 1654:1654

FROM command
