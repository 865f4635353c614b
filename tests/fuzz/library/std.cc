module;
#include <string>
#include <vector>
export module std;

export namespace std {
using std::size;
using std::size_t;
using std::string;
using std::vector;
}
