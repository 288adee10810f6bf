// What the words of a file command choose. The checker passes these as constants.
#ifndef URO_RUNTIME_FILES_CHOICES_H
#define URO_RUNTIME_FILES_CHOICES_H

// If the target is taken: by default, after `force to`, and with `keeping both`.
typedef enum { COLLISION_REFUSES, COLLISION_REPLACES, COLLISION_KEEPS_BOTH } Collision;

// Whether a file keeps its extension after its new name.
typedef enum {
    EXTENSION_UNLESS_DOT, // if the new name has no dot
    EXTENSION_NEVER,      // `exactly`
    EXTENSION_ALWAYS,     // the new name is made from `name`, and the script puts no dot after that
    EXTENSION_UNLESS_DOT_AFTER_NAME, // it is made from `name`, and only the run can tell
} ExtensionRule;

#endif
