#include "launcher/pch/pch.h"

// In C++20 the library no longer comes with its strings instantiated. GCC instantiates in a
// precompiled header only what it must evaluate, and `__builtin_constant_p` makes a failure to do
// so harmless.
const char STRING_EXERCISE[] =
    "#if defined __GLIBCXX__ && __cpp_lib_constexpr_string >= 201907L\n"
    "namespace __humigrate {\n"
    "template <class _Char> constexpr bool __make() {\n"
    "  const _Char __p[] = {'a', 0};\n"
    "  std::basic_string<_Char> __s(__p, 1), __t(__s), __u(__p, __p + 1);\n"
    "  __s = std::move(__t);\n"
    "  return *__s.c_str() == *__u.data();\n"
    "}\n"
    "constexpr bool __edit(const char *__p) {\n"
    "  std::string __s(__p), __t(1, 'c'), __u(__s.begin(), __s.end()), __v(std::move(__t));\n"
    "  __s = __p; __s = __u; __s += __p; __s += __u; __s += 'c'; __s.append(__p, 1);\n"
    "  __s.assign(__p, 1); __s.resize(9); __s.reserve(1); __s.insert(0, __u); __s.erase(1, 1);\n"
    "  __t = __s + __u; __t = __p + __s; __t = __s + __p + __p + __s; __t = __p + __s.substr(1);\n"
    "  return __s.find(__p) + __s.find('c') == 0 || __s == __u || __s == __p || __s < __u;\n"
    "}\n"
    "enum { __done = __builtin_constant_p(__make<wchar_t>() && __make<char16_t>() &&\n"
    "                                     __make<char32_t>() && __edit(\"text\")) };\n"
    "}\n"
    "#endif\n";

// Clang leaves the virtual functions of templates to the end of each source. Those of libstdc++'s
// <format>, which <chrono> includes, take a fifth of a second. They are private, but access is not
// checked in the arguments of a specialization ([temp.spec.general]). A later release may have
// other names, and an error here would cost it every precompiled header.
const char FORMAT_EXERCISE[] =
    "#if defined __clang__ && defined _GLIBCXX_FORMAT && defined __glibcxx_format && "
    "defined _GLIBCXX_USE_WCHAR_T && _GLIBCXX_RELEASE <= 16\n"
    "#pragma clang diagnostic push\n"
    "#pragma clang diagnostic ignored \"-Weverything\"\n"
    "namespace __humigrate {\n"
    "extern std::__format::_Str_sink<char> __narrow;\n"
    "extern std::__format::_Str_sink<wchar_t> __wide;\n"
    "template <bool> struct __calls;\n"
    "template <> struct __calls<true || (__narrow._M_reserve(0), __narrow._M_bump(0),\n"
    "                                    __wide._M_reserve(0), __wide._M_bump(0), true)>;\n"
    "}\n"
    "#pragma clang diagnostic pop\n"
    "#endif\n";
