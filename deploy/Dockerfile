# Build from the repository's root: docker build -f deploy/Dockerfile -t vitalstream .
ARG NODE=26.10.0-bookworm

FROM node:${NODE}-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --include=dev --ignore-scripts
COPY . .
RUN node tools/build.mjs && npm prune --omit=dev --ignore-scripts

FROM node:${NODE}-slim
ENV NODE_ENV=production VITALSTREAM_HOST=0.0.0.0 VITALSTREAM_DATA=/data
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install -d -o node -g node /data
# The user "node", by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=10s --start-period=90s CMD ["node", "-e", \
  "fetch(`http://127.0.0.1:${process.env.VITALSTREAM_PORT || 8080}/readyz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/vitalstream.js"]
CMD ["serve"]
