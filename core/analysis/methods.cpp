#include "core/analysis/methods.h"

#include "core/analysis/gabor_method.h"
#include "core/analysis/refined/refined_method.h"
#include "core/analysis/rivals/full_band_methods.h"
#include "core/analysis/rivals/fzarma_method.h"
#include "core/hearing/pruning.h"

namespace ringdown {
namespace {

struct MethodEntry {
    Choice choice;
    std::unique_ptr<ModeFinder> (*make)(const Strike&);
};

const MethodEntry methodTable[]{
    {{"refined", "Refined", "The closest to the recording, from the fewest modes."}, makeRefinedFinder},
    {{"gabor", "Gabor", "ESPRIT in the peaks of one Gabor frame, as published."}, makeGaborFinder},
    {{"esprit-max", "ESPRIT, highest order", "Thousands of modes, from the strike's first moments. Slow."},
     makeEspritMaxFinder},
    {{"esprit-ester", "ESPRIT with ESTER", "The few clearest modes of the strike's first moments."},
     makeEspritEsterFinder},
    {{"stmcb", "Steiglitz-McBride", "The best of four filters, of 100 to 400 poles. Slow."}, makeStmcbFinder},
    {{"fzarma", "Frequency zoom", "A small Steiglitz-McBride filter for each peak."}, makeFzarmaFinder},
};

} // namespace

std::vector<Choice> methodChoices() {
    std::vector<Choice> choices;
    for (const MethodEntry& entry : methodTable)
        choices.push_back(entry.choice);
    return choices;
}

std::unique_ptr<ModeFinder> makeFinder(Method method, const Strike& strike) {
    return methodTable[static_cast<int>(method)].make(strike);
}

std::vector<Mode> pruneAsPublished(std::vector<Mode> modes, Pruning pruning, std::optional<int> maxModes,
                                   double durationSeconds) {
    if (pruning == Pruning::Bands)
        modes = pruneByBandEnergy(std::move(modes), durationSeconds);
    else if (pruning != Pruning::None)
        modes = pruneByMasking(std::move(modes), durationSeconds);

    std::vector<Mode*> enabled;
    for (Mode& mode : modes)
        if (mode.enabled())
            enabled.push_back(&mode);
    std::stable_sort(enabled.begin(), enabled.end(),
                     [&](auto* a, auto* b) { return a->energy(durationSeconds) > b->energy(durationSeconds); });
    for (std::size_t i = maxModes.value_or(std::ssize(enabled)); i < enabled.size(); ++i)
        enabled[i]->offReason = OffReason::OverBudget;
    return modes;
}

} // namespace ringdown
