#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    ssize_t length;
    while ((length = getline(&line, &capacity, stdin)) > 0) {
        if (line[length - 1] == '\n')
            line[--length] = '\0';
        if (length < 12)
            continue;
        const unsigned char *end = (unsigned char *)line + length - 12;
        if (memcmp(end, "after ", 6) != 0 || !isdigit(end[6]) || !isdigit(end[7]) ||
            !isdigit(end[8]) || memcmp(end + 9, " ms", 3) != 0)
            continue;
        if (strstr(line, " ERROR "))
            puts(line);
    }
    free(line);
    return 0;
}
