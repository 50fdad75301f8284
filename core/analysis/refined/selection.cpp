#include "core/analysis/refined/selection.h"

#include <numeric>

namespace ringdown {
namespace {

std::vector<double> audibilities(Model& model, const Concern& concerns, double enough) {
    constexpr double priceless = 1e100;
    return model.scores(
        [&](const FitTerm& term) {
            return concerns(term) ? model.target().audibility.perEnergy(term.exponent) : priceless;
        },
        enough);
}

void append(std::vector<FitTerm>& terms, const std::vector<FitTerm>& more) {
    terms.insert(terms.end(), more.begin(), more.end());
}

} // namespace

std::vector<FitTerm> removeInaudible(Model& model, const Concern& concerns, const Progress& progress) {
    // In two steps, since a mode near the limit may be missed more once its weaker neighbours have gone.
    std::vector<FitTerm> removed;
    for (const double limit : {0.7, 1.0}) {
        append(removed, model.removeBelow(audibilities(model, concerns, limit), limit));
        model.refine(1, progress);
    }
    return removed;
}

std::vector<FitTerm> removeDownTo(std::size_t budget, Model& model, const Concern& concerns, const Progress& progress) {
    std::vector<FitTerm> removed;
    for (auto count = static_cast<std::size_t>(std::count_if(model.terms.begin(), model.terms.end(), concerns));
         count > budget;) {
        const std::size_t next = std::max(budget, count * 3 / 4);
        const std::vector<double> scores = audibilities(model, concerns, 1e50);
        std::vector<std::size_t> order(scores.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(),
                         [&](std::size_t a, std::size_t b) { return scores[a] < scores[b]; });
        std::vector<double> ranks(order.size());
        for (std::size_t rank = 0; rank < order.size(); ++rank)
            ranks[order[rank]] = static_cast<double>(rank);

        append(removed, model.removeBelow(ranks, static_cast<double>(count - next)));
        model.refine(1, progress);
        count = next;
    }
    return removed;
}

} // namespace ringdown
