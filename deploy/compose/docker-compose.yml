# A coordinator and @daemons@ daemons, on a network with no way out. placement.csv says which
# vertices each daemon hosts.
x-container: &container
  image: @name@
  pull_policy: never
  # The owner of the token. Under rootless Docker that is 0:0, which run.sh then sets.
  user: "${CHROMESH_USER:-@user@}"
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  networks: [mesh]
  # Docker answers for the coordinator's name. While it is down, nobody else should be asked.
  dns: [127.0.0.1]

x-daemon: &daemon
  <<: *container
  command: @daemon_command@
  restart: on-failure
  depends_on: [coordinator]

networks:
  mesh:
    internal: true

services:
  coordinator:
    <<: *container
    container_name: @name@-coordinator
    build: image
    command: @coordinator_command@
    restart: on-failure:5
    volumes: ["coordinator:/state", "./token:/token:ro", "./input:/input:ro", "./results:/results"]
@services@
volumes:
  coordinator: {}
@volumes@
