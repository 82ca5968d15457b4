# One daemon, whose live references outlast it. See docs/deploying.md.
#
#   REFERENCES=/srv/references KEYS=/etc/telltale docker compose -f docker/compose.yaml up -d

services:
  telltale:
    image: telltale
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      TELLTALE_REFERENCES: /references
      TELLTALE_DATA_DIR: /data
      TELLTALE_API_KEY_FILE: /run/secrets/api-keys
      TELLTALE_ADMIN_KEY_FILE: /run/secrets/admin-keys
    ports:
      - ${PUBLISH:-127.0.0.1:8080}:8080
    volumes:
      - ${REFERENCES:?name the folder of references}:/references:ro
      - data:/data
    secrets: [api-keys, admin-keys]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Longer than the daemon's --drain-timeout.
    stop_grace_period: 70s

volumes:
  data:

secrets:
  api-keys:
    file: ${KEYS:?name the folder that holds api-keys and admin-keys}/api-keys
  admin-keys:
    file: ${KEYS}/admin-keys
