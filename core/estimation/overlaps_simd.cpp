#include "core/estimation/overlaps.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimation/overlaps_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/estimation/complex_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ringdown::HWY_NAMESPACE {

/// The sums of w^n, n w^n and n^2 w^n over n < length.
struct GeometricSums {
    ComplexLanes moment[3];
};

HWY_INLINE GeometricSums geometricSums(const ComplexLanes& w, const ComplexLanes& overall, double length) {
    const ComplexLanes one = ComplexLanes::all(1);
    const ComplexLanes inverse = (one - w).inverse();
    const ComplexLanes zeroth = (one - overall) * inverse;
    const ComplexLanes first = multiplyAdd(w, zeroth, overall * -length) * inverse;
    return {{zeroth, first, multiplyAdd(w, first + first + zeroth, overall * -(length * length)) * inverse}};
}

HWY_INLINE ComplexLanes loadPair(const TermSet& terms, TermSet::Row realRow, std::size_t first) {
    return ComplexLanes::load(terms.row(realRow) + first, terms.row(static_cast<TermSet::Row>(realRow + 1)) + first);
}

/// A real term is half its exponential and half that one's conjugate, so each product has two sums.
struct ProductSums {
    GeometricSums plain;
    GeometricSums conjugate;
};

HWY_INLINE ProductSums productSums(const TermSet& terms, std::size_t first, const Ratios& with) {
    const ComplexLanes perSample = loadPair(terms, TermSet::PerSampleReal, first);
    const ComplexLanes overall = loadPair(terms, TermSet::OverallReal, first);
    const ComplexLanes otherPerSample = ComplexLanes::all(with.perSample);
    const ComplexLanes otherOverall = ComplexLanes::all(with.overall);
    const auto length = static_cast<double>(terms.length());
    return {geometricSums(otherPerSample * perSample, otherOverall * overall, length),
            geometricSums(otherPerSample * perSample.conjugate(), otherOverall * overall.conjugate(), length)};
}

void correlateInLanes(const TermSet& terms, const Ratios& with, Correlation& result) {
    ComplexLanes value = ComplexLanes::all(0), slope = value;
    for (std::size_t first = 0; first < terms.size(); first += laneCount) {
        const ProductSums sums = productSums(terms, first, with);
        const ComplexLanes gain = loadPair(terms, TermSet::GainReal, first);
        value = multiplyAdd(gain, sums.plain.moment[0], multiplyAdd(gain.conjugate(), sums.conjugate.moment[0], value));
        slope = multiplyAdd(gain, sums.plain.moment[1], multiplyAdd(gain.conjugate(), sums.conjugate.moment[1], slope));
    }
    result = {value.total() / 2.0, slope.total() / 2.0};
}

void gramInLanes(const TermSet& terms, SquareMatrix& gram) {
    const std::size_t count = terms.size();
    for (std::size_t column = 0; column < count; ++column) {
        const Ratios ratios = terms.ratios(column);
        for (std::size_t row = 0; row < count; row += laneCount) {
            const ProductSums sums = productSums(terms, row, ratios);
            const auto inside = hn::FirstN(lanes, count - row);
            const auto put = [&](std::size_t rowPart, std::size_t columnPart, const RealLanes& value) {
                double* at = &gram(rowPart * count + row, columnPart * count + column);
                hn::StoreU(hn::IfThenElse(inside, value, hn::LoadU(lanes, at)), lanes, at);
            };
            // Gains meet gains in the zeroth moment, slopes meet gains in the first, and slopes in the second.
            for (std::size_t moment = 0; moment < 3; ++moment) {
                const ComplexLanes p = sums.plain.moment[moment] * 0.5;
                const ComplexLanes q = sums.conjugate.moment[moment] * 0.5;
                const std::size_t rowPart = moment == 0 ? 0 : 2;
                const std::size_t columnPart = moment == 2 ? 2 : 0;
                put(rowPart, columnPart, p.re + q.re);
                put(rowPart + 1, columnPart, q.im - p.im);
                put(rowPart + 1, columnPart + 1, q.re - p.re);
                if (moment == 1)
                    put(rowPart, columnPart + 1, hn::Neg(p.im + q.im));
            }
        }
    }
}

} // namespace ringdown::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ringdown {

HWY_EXPORT(correlateInLanes);
HWY_EXPORT(gramInLanes);

Ratios ratiosOf(Complex exponent, std::size_t length) {
    const Complex overall = exponent * static_cast<double>(length);
    return {std::exp(exponent), overall.real() < -50 ? 0 : std::exp(overall)}; // 0 rather than a denormal product
}

TermSet::TermSet(std::size_t count, std::size_t length)
    : count_(count), length_(length), values_(RowCount * paddedCount(count)) {}

TermSet::TermSet(std::span<const Exponential> terms, std::size_t length) : TermSet(terms.size(), length) {
    for (std::size_t k = 0; k < terms.size(); ++k) {
        setRatios(k, ratiosOf(terms[k].exponent, length));
        setGain(k, terms[k].gain);
    }
}

Ratios TermSet::ratios(std::size_t term) const {
    return {{row(PerSampleReal)[term], row(PerSampleImaginary)[term]},
            {row(OverallReal)[term], row(OverallImaginary)[term]}};
}

void TermSet::setRatios(std::size_t term, const Ratios& ratios) {
    put(PerSampleReal, term, ratios.perSample);
    put(OverallReal, term, ratios.overall);
}

void TermSet::setGain(std::size_t term, Complex gain) {
    put(GainReal, term, gain);
}

void TermSet::put(Row realRow, std::size_t term, Complex value) {
    values_[realRow * paddedCount(count_) + term] = value.real();
    values_[(realRow + 1) * paddedCount(count_) + term] = value.imag();
}

Correlation TermSet::correlation(const Ratios& with) const {
    Correlation result;
    HWY_DYNAMIC_DISPATCH(correlateInLanes)(*this, with, result);
    return result;
}

void TermSet::writeGram(SquareMatrix& gram) const {
    HWY_DYNAMIC_DISPATCH(gramInLanes)(*this, gram);
}

EnvelopeMoments envelopeMoments(Complex exponent, std::size_t length) {
    const auto n = static_cast<double>(length);
    const double decay = std::min(2 * exponent.real(), -1e-4 / n);
    const double loss = -std::expm1(decay);
    const double overall = decay * n < -100 ? 0 : std::exp(decay * n);
    const double zeroth = (1 - overall) / loss;
    const double first = ((1 - loss) * zeroth - n * overall) / loss;
    return {zeroth, first, ((1 - loss) * (2 * first + zeroth) - n * n * overall) / loss};
}

} // namespace ringdown
#endif
