#include "app/devices/names.h"

#include "core/base/error.h"

namespace ringdown {

std::size_t findByName(const std::vector<std::string>& names, const std::string& wanted, const std::string& kind) {
    std::vector<std::size_t> matches;
    std::string list;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i] == wanted)
            return i;
        if (names[i].find(wanted) != std::string::npos)
            matches.push_back(i);
        list += (i == 0 ? "\"" : ", \"") + names[i] + '"';
    }
    if (matches.size() == 1)
        return matches.front();
    throw Error("there is " + std::string(matches.empty() ? "no " : "more than one ") + kind + " called \"" + wanted +
                "\"; " + (names.empty() ? "there are none at all" : "there are " + list));
}

} // namespace ringdown
