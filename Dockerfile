FROM node:22-bookworm-slim AS build
WORKDIR /satchel
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /satchel
COPY --from=build /satchel/package.json ./
COPY --from=build /satchel/node_modules node_modules
COPY --from=build /satchel/dist dist
COPY --from=build /satchel/dist-server dist-server
RUN ln -s /satchel/dist-server/satchel.js /usr/local/bin/satchel && install -d -o node -g node -m 700 /data

ENV SATCHEL_DATA=/data SATCHEL_HOST=0.0.0.0 SATCHEL_PORT=5230
USER node
VOLUME /data
EXPOSE 5230
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.SATCHEL_PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["satchel"]
CMD ["server"]
