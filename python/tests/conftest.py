import signal

# A shell's background job inherits an ignored SIGINT and hands it on, so the tests of Ctrl-C would wait in vain.
signal.signal(signal.SIGINT, signal.default_int_handler)
