# The script of `helm test`. It lists the layers, which works only if the Kubernetes Service and the
# token are right, and an instance has read from Kafka.
ask() {
  exec 3<>"/dev/tcp/$SERVICE/$PORT" &&
    printf 'GET /admin/layers HTTP/1.0\r\nAuthorization: Bearer %s\r\n\r\n' "$TOKEN" >&3 &&
    read -r _ status _ <&3 && echo "$status"
}
# The instances may still be starting, and a network policy admits a new pod only after a while.
until status=$(ask) && [ "$status" != 503 ]; do sleep 1; done
echo "GET /admin/layers: $status"
[ "$status" = 200 ]
