import sys
from collections import Counter

with open(sys.argv[1]) as file:
    seen = Counter(word for line in file for word in line.split())
for word in sorted(seen, key=lambda word: (-seen[word], word))[:20]:
    print(word, seen[word])
