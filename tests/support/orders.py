"""The rule about orders that the tests of each Python client evaluate."""

RULE = 'sku like "A###%" and price * quantity > 1k and ordered is after 1 july 2024'
INPUTS = {"sku": "Text", "price": "Number", "quantity": "Integer", "ordered": "Time"}
