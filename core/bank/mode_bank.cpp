#include "core/bank/mode_bank.h"

#include <bit>
#include <unordered_set>

namespace ringdown {

std::size_t ModeBank::enabledCount() const {
    return std::count_if(modes.begin(), modes.end(), [](const Mode& mode) { return mode.enabled(); });
}

void assignIds(std::vector<Mode>& modes) {
    std::unordered_set<ModeId> taken{0};
    std::vector<Mode*> nameless;
    for (Mode& mode : modes)
        if (!taken.insert(mode.id).second)
            nameless.push_back(&mode);
    for (Mode* mode : nameless) {
        // From the pole, so that analysing the same sound again gives the same ids.
        const auto bits = [](double value) { return std::bit_cast<std::uint32_t>(static_cast<float>(value)); };
        mode->id = bits(mode->frequencyHz) * 2654435761U + bits(mode->dampingPerSecond);
        while (!taken.insert(mode->id).second)
            ++mode->id;
    }
}

} // namespace ringdown
