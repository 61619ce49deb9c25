# Any of these can be set in the environment instead: http.port is HTTP_PORT.
http:
  host: 127.0.0.1
  port: 3000

orders:
  paymentDeadline: 15 minutes

# In cents.
prices:
  espresso: 1200
  filter: 950

beanery:
  store: sqlite:.beanery/orders.db
