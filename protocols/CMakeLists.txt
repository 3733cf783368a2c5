# One line for each protocol. The first is the default of ring.protocol.
add_protocol(polling)
add_protocol(timed_token)
add_protocol(drrn polling)
add_protocol(mstp HOT /model/)
