#include "core/bank/mode_bank.h"

#include <bit>
#include <unordered_map>
#include <unordered_set>

namespace ringdown {

bool Partner::operator==(const Partner& other) const {
    return bank == other.bank || (bank && other.bank && *bank == *other.bank);
}

const Mode* ModeBank::find(ModeId id) const {
    const auto found = std::find_if(modes.begin(), modes.end(), [id](const Mode& mode) { return mode.id == id; });
    return found == modes.end() ? nullptr : &*found;
}

ModeIds ModeBank::ids() const {
    ModeIds all;
    for (const Mode& mode : modes)
        all.insert(mode.id);
    return all;
}

std::size_t ModeBank::enabledCount() const {
    return std::count_if(modes.begin(), modes.end(), [](const Mode& mode) { return mode.enabled(); });
}

void assignIds(std::vector<Mode>& modes) {
    std::unordered_set<ModeId> taken{0};
    std::vector<Mode*> nameless;
    for (Mode& mode : modes)
        if (!taken.insert(mode.id).second)
            nameless.push_back(&mode);
    std::unordered_map<ModeId, ModeId> stepsTaken; // so that equal modes do not each search from the start
    for (Mode* mode : nameless) {
        // From the pole, so that analysing the same sound again gives the same ids.
        const auto bits = [](double value) { return std::bit_cast<std::uint32_t>(static_cast<float>(value)); };
        const ModeId first = bits(mode->frequencyHz) * 2654435761U + bits(mode->dampingPerSecond);
        ModeId& steps = stepsTaken[first];
        while (!taken.insert(first + steps).second)
            ++steps;
        mode->id = first + steps;
    }
}

} // namespace ringdown
