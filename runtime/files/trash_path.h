// Where an open directory lies: its absolute path, and its depth in its mount.
#ifndef URO_RUNTIME_FILES_TRASH_PATH_H
#define URO_RUNTIME_FILES_TRASH_PATH_H

// The path of `directory`, free of links and of any length, from malloc; the root's is empty. On
// failure it returns NULL and sets errno.
char *urt_trash_path_of(int directory);

// How many levels `directory` lies below the top of its mount.
int urt_trash_depth_in_mount(int directory);

#endif
