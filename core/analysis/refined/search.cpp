#include "core/analysis/refined/search.h"

#include "core/analysis/refined/admission.h"
#include "core/analysis/refined/candidates.h"
#include "core/signal/statistics.h"

namespace ringdown {
namespace {

constexpr double nearlyAudible = 0.5;
/// A sound as dense as a cymbal, or with a room around it, takes any number of modes.
constexpr std::size_t longestEndlessList = 380;
constexpr std::size_t mostPerRound = 160;

/// Four numbers describe a mode, and they must stay far fewer than the samples.
std::size_t roomIn(const Model& model) {
    const std::size_t most = model.target().signal.size() / 8;
    return most - std::min(most, model.terms.size());
}

/// A mode fitted to noise alone takes up to about 30 times the noise's density from the error.
double significance(const Model& model, Complex exponent) {
    return 1 / (40 * model.background().steadyDensity(exponent.imag()));
}

/// 1 where a mode is plainly one, whether or not it can be heard.
double prominence(const Model& model, Complex exponent) {
    return 1 / (100 * model.background().density(exponent));
}

/// A mode is listed if it is not steady noise, and is either prominent or nearly audible.
Worth worthListing(const Model& model, double leastAudibility) {
    return [&model, leastAudibility](const FitTerm& term) {
        const double audibility = model.target().audibility.perEnergy(term.exponent) / leastAudibility;
        const double prominent = model.background().isMeasured() ? prominence(model, term.exponent) : 0;
        return std::min(significance(model, term.exponent), std::max(audibility, prominent));
    };
}

std::size_t addModes(Model& model, std::span<const double> residual, const Worth& worth, std::size_t most,
                     std::optional<int> order, const Progress& progress) {
    const CandidateSearch search{[&](Complex exponent) { return worth({{exponent}}); },
                                 [&](double frequency) { return model.background().steadyDensity(frequency); },
                                 2 * most, order};
    return admit(model, findCandidates(residual, search, progress), worth, most);
}

/// A missing mode is part of the background that it would have to stand out from. Only fitting it shows what it is.
Worth worthTrying(const Model& model) {
    return [&model](const FitTerm& term) {
        return std::min(significance(model, term.exponent), 30 * prominence(model, term.exponent));
    };
}

/// Drops the modes that are not worth listing, and beyond `most` of them the least audible of those that are not
/// plainly modes. Returns the audibility that this took.
double dropUnlisted(Model& model, double leastAudibility, std::size_t most) {
    const Worth worth = worthListing(model, leastAudibility);
    const bool crowded = model.terms.size() > most;
    std::vector<double> scores = model.scores(worth, crowded ? 100 : 1);
    const double surplus = 1 - static_cast<double>(most) / static_cast<double>(scores.size());
    const double limit = crowded ? std::max(1.0, quantile(scores, surplus)) : 1;
    for (std::size_t k = 0; k < scores.size(); ++k) {
        const double loss = scores[k] / worth(model.terms[k]);
        if (scores[k] >= 1 && loss * prominence(model, model.terms[k].exponent) >= 0.5)
            scores[k] = HUGE_VAL;
    }
    model.removeBelow(scores, limit);
    return leastAudibility * limit;
}

} // namespace

Model searchModes(const Target& target, std::optional<int> order, const Progress& progress,
                  const std::function<void(const Model&)>& roundDone) {
    constexpr int usualRounds = 5;
    constexpr int mostRounds = 20;
    Model model(target);
    Samples residual;
    double leastAudibility = nearlyAudible;
    bool dry = false; // the last round found little, so this one tries what is less promising
    for (int round = 0; round < mostRounds; ++round) {
        progress.report(1 - std::pow(0.7, round), "Finding modes");
        const std::size_t before = model.terms.size();
        const double shareBefore = model.background().unexplainedShare();
        const std::size_t most = std::min({roomIn(model), 40 + before * 7 / 10, mostPerRound});
        const std::size_t added =
            addModes(model, round == 0 ? target.signal : residual,
                     dry ? worthTrying(model) : worthListing(model, leastAudibility), most, order, progress);
        model.refine(3, progress);
        residual = model.measureResidual();
        // While the residual falls steeply, the modes are running out and the list may be as long as it needs.
        const bool converging = model.background().unexplainedShare() < 0.35 * shareBefore;
        leastAudibility = converging ? dropUnlisted(model, nearlyAudible, model.terms.size())
                                     : dropUnlisted(model, leastAudibility, longestEndlessList);
        model.refine(2, progress);
        const bool growing = converging || model.terms.size() > before + most / 2;
        const bool exhausted = dry && (added == 0 || added > most / 2) && model.terms.size() == before;
        if (exhausted || (round + 1 >= usualRounds && !growing))
            break;
        dry = added < most / 5 || (dry && added <= most / 2);
        roundDone(model);
    }
    model.settle(progress);
    return model;
}

void searchFurther(Model& model, const std::function<bool(Complex)>& wanted, std::size_t most, std::optional<int> order,
                   const Progress& progress) {
    const Samples residual = model.measureResidual();
    const Worth worthAdding = [&, trying = worthTrying(model)](const FitTerm& term) {
        return wanted(term.exponent) ? trying(term) : 0;
    };
    if (addModes(model, residual, worthAdding, most, order, progress) == 0)
        return;
    model.refine(2, progress);
    const Worth worthKeeping = [&](const FitTerm& term) { return significance(model, term.exponent); };
    model.removeBelow(model.scores(worthKeeping, 1), 1);
    model.settle(progress);
}

void searchUnmodelledBands(Model& model, std::optional<int> order, const Progress& progress) {
    const Background whole(model.target(), model.target().signal);
    const auto isUnmodelled = [&](Complex exponent) {
        const double left = model.background().density(exponent);
        return left > 0.1 * whole.density(exponent) && left > 2 * model.background().steadyDensity(exponent.imag());
    };
    for (int round = 0; round < 3; ++round)
        searchFurther(model, isUnmodelled, std::min(roomIn(model), mostPerRound), order, progress);
}

} // namespace ringdown
