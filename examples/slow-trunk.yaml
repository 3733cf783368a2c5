# A slow BACnet MS/TP trunk, with all settings as they left the factory. A supervisor at address 0
# reads two points from each of 12 controllers every 10 s. The file stands in for the building in
# docs/mstp-fit.md, which starts from its capture.
#
#   fddisim trace examples/slow-trunk.yaml --until 5min --pcap trunk.pcap > /dev/null
ring:
  protocol: mstp
  rate: 38400 bit/s
  addresses: [0, 1-8, 20-23]
  usage_delay: {0: 2 ms, 1-8: 3 ms, 20-23: 5 ms}
  usage_timeout: 35 ms
  reply_delay: {1-8: 15 ms, 20-23: 30 ms}
  apdu_timeout: 6 s
traffic:
  name: reads
  stations: 0
  period: 10 s
  message: 24
  frame: 23 byte
  reply: 29 byte
