#include "core/signal/outline.h"

#include "core/base/error.h"

#include <algorithm>

namespace ringdown {
namespace {

constexpr std::size_t outlineBlock = 128;

Outline::Extremes extremesOf(std::span<const double> samples) {
    Outline::Extremes result{samples.front(), samples.front()};
    for (const double sample : samples)
        result = {std::min(result.lowest, sample), std::max(result.highest, sample)};
    return result;
}

} // namespace

Outline::Outline(Tape tape, const Progress& progress) : tape_(std::move(tape)) {
    constexpr std::size_t stretch = 128 * outlineBlock;
    blocks_.reserve(tape_.frames() / outlineBlock + 1);
    for (std::size_t first = 0; first < tape_.frames(); first += stretch) {
        progress.report(static_cast<double>(first) / static_cast<double>(tape_.frames()), "Drawing");
        const Samples mix = tape_.mix(first, first + stretch);
        for (std::size_t i = 0; i < mix.size(); i += outlineBlock) {
            blocks_.push_back(extremesOf(std::span(mix).subspan(i, std::min(outlineBlock, mix.size() - i))));
            peak_ = std::max({peak_, -blocks_.back().lowest, blocks_.back().highest});
        }
    }
}

Samples Outline::samples(std::size_t first, std::size_t end) const {
    try {
        return tape_.mix(first, end);
    } catch (const Error&) {
        return {};
    }
}

std::vector<Outline::Extremes> Outline::columns(std::span<const std::size_t> edges) const {
    if (edges.empty())
        return {};
    const bool narrow = edges.back() - edges.front() < 4 * outlineBlock * edges.size();
    const Samples detail = narrow ? samples(edges.front(), edges.back() + 1) : Samples();
    std::vector<Extremes> result;
    for (std::size_t i = 0; i + 1 < edges.size() && edges[i] < tape_.frames(); ++i) {
        const std::size_t last = std::min(edges[i + 1], tape_.frames() - 1);
        if (!detail.empty()) {
            result.push_back(extremesOf(std::span(detail).subspan(edges[i] - edges.front(), last + 1 - edges[i])));
            continue;
        }
        Extremes& column = result.emplace_back(blocks_[last / outlineBlock]);
        for (std::size_t block = edges[i] / outlineBlock; block < last / outlineBlock; ++block)
            column = {std::min(column.lowest, blocks_[block].lowest), std::max(column.highest, blocks_[block].highest)};
    }
    return result;
}

} // namespace ringdown
