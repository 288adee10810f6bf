# Writes ${copyright_file}: Uro's licence, and then the notice of each library that is linked
# statically, as the Debian package that it was taken from gives it.
set(copyright_file ${PROJECT_BINARY_DIR}/packaging/copyright)
file(READ LICENSE copyright)
string(REPEAT = 80 rule)
foreach(package llvm-${URO_LLVM_VERSION}-dev libintelrdfpmath-dev libutf8proc-dev libxxhash-dev
        libpcre2-dev libffi-dev zlib1g-dev libzstd-dev libstdc++6
        libedit-dev libncurses-dev libbsd-dev libmd-dev)
    if(EXISTS /usr/share/doc/${package}/copyright)
        file(READ /usr/share/doc/${package}/copyright notice)
    else()
        set(notice "Its notice was not on the system that built this copy.\n")
        list(APPEND missing_notices ${package})
    endif()
    string(APPEND copyright "\n${rule}\nUro contains code from ${package}.\n${rule}\n\n${notice}")
endforeach()
file(WRITE ${copyright_file} "${copyright}")
