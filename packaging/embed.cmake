# cmake -DINPUT=FILE -DOUTPUT=FILE -P embed.cmake: writes the preloaded library as an array in C.
file(READ ${INPUT} digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
file(WRITE ${OUTPUT} "#include \"cli/tool/tool.h\"
const unsigned char PRELOAD_BYTES[] = {${bytes}};
const size_t PRELOAD_SIZE = sizeof(PRELOAD_BYTES);
")
