# cmake -DINPUT=FILE -DNAME=NAME -DHEADER=FILE -P embed.cmake: writes a file as an array, in NAME.c.
file(READ ${INPUT} digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
file(WRITE ${NAME}.c "#include \"${HEADER}\"
const unsigned char ${NAME}_BYTES[] = {${bytes}};
const size_t ${NAME}_SIZE = sizeof(${NAME}_BYTES);
")
