/ERROR GET \/api\/[A-Za-z0-9_]+ .* [0-9][0-9][0-9][0-9] ms/
