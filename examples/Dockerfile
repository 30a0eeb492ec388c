# From the project's root: docker build -f examples/Dockerfile -t graphsonde .
FROM node:22-slim AS build
WORKDIR /build
COPY package.json package-lock.json tsconfig.json ./
COPY scripts/bundle.js scripts/
COPY src src
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
COPY --from=build /build/package.json /app/
COPY --from=build /build/node_modules /app/node_modules
COPY --from=build /build/dist /app/dist
RUN chmod +x /app/dist/cli/graphsonde.cjs && ln -s /app/dist/cli/graphsonde.cjs /usr/local/bin/graphsonde && install -d -o node /data
USER node
ENTRYPOINT ["graphsonde"]
