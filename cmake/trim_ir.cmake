# Takes clang's default attributes out of FILE, which holds LLVM IR as text. They are most of what
# opening the bitcode has to read, and a function that names a CPU makes LLVM set up a second one.
file(READ ${FILE} ir)
foreach(attribute
        [["target-cpu"="x86-64"]]
        [["target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87"]]
        [["tune-cpu"="generic"]]
        [["min-legal-vector-width"="0"]]
        [["no-trapping-math"="true"]]
        [["stack-protector-buffer-size"="8"]])
    string(REPLACE " ${attribute}" "" ir "${ir}")
endforeach()
# A group may not be empty, and no C function unwinds.
string(REGEX REPLACE "(\nattributes #[0-9]+ = {) }" "\\1 nounwind }" ir "${ir}")
file(WRITE ${FILE} "${ir}")
