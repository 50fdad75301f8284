#include "core/io/bank_json.h"

namespace ringdown {
namespace {

/// Beyond any sound, and far enough from the largest number that no arithmetic overflows.
constexpr double largestValue = 1e12;

Json partialToJson(const Partial& partial) {
    return {{"frequency_hz", partial.frequencyHz},
            {"damping_per_s", partial.dampingPerSecond},
            {"amplitude", partial.amplitude},
            {"phase_rad", partial.phaseRad}};
}

Partial partialFromJson(const JsonFields& fields) {
    return {fields.number("frequency_hz", 0, largestValue), fields.number("damping_per_s", 0, largestValue),
            fields.number("amplitude", -largestValue, largestValue),
            fields.has("phase_rad") ? fields.number("phase_rad", -largestValue, largestValue) : 0};
}

Json modeToJson(const Mode& mode) {
    Json object = partialToJson(mode);
    object["enabled"] = mode.enabled();
    if (!mode.enabled())
        object["off_reason"] = nameOf(mode.offReason);
    object["id"] = mode.id;
    for (const Complex gain : mode.channelGains)
        object["channel_gains"].push_back({gain.real(), gain.imag()});
    if (const auto& certainty = mode.certainty)
        object["certainty"] = {{"confidence", certainty->confidence},
                               {"snr_db", certainty->snrDb},
                               {"frequency_error_hz", certainty->frequencyErrorHz},
                               {"damping_error_per_s", certainty->dampingErrorPerSecond}};
    return object;
}

Certainty certaintyFromJson(const JsonFields& fields) {
    return {fields.number("snr_db", -largestValue, largestValue), fields.number("frequency_error_hz", 0, largestValue),
            fields.number("damping_error_per_s", 0, largestValue), fields.number("confidence", 0, 1)};
}

Mode modeFromJson(const JsonFields& fields, std::size_t channelCount) {
    Mode mode{partialFromJson(fields)};
    if (fields.has("enabled") && !fields.flag("enabled")) {
        const std::string reason = fields.has("off_reason") ? fields.text("off_reason") : "";
        mode.offReason = offReasonNamed(reason).value_or(OffReason::User);
    }
    if (fields.has("id"))
        mode.id = static_cast<ModeId>(fields.number("id", 0, std::numeric_limits<ModeId>::max()));
    if (fields.has("channel_gains")) {
        const auto rows = fields.rowsOfNumbers("channel_gains", -largestValue, largestValue);
        for (const std::vector<double>& row : rows)
            if (row.size() == 2)
                mode.channelGains.emplace_back(row[0], row[1]);
        if (rows.size() != channelCount || mode.channelGains.size() != channelCount)
            throw fields.fault("channel_gains", "must have one [real, imaginary] pair for each of the bank's " +
                                                    std::to_string(channelCount) + " channels");
    }
    if (fields.has("certainty"))
        mode.certainty = certaintyFromJson(fields.object("certainty"));
    return mode;
}

Json noiseToJson(const NoiseLayer& noise) {
    Json object{{"band_edges_hz", noise.bandEdgesHz}, {"times_s", noise.timesSeconds}, {"levels_db", noise.levelsDb}};
    if (!noise.widths.empty())
        object["widths"] = noise.widths;
    return object;
}

std::vector<double> risingNumbers(const JsonFields& fields, std::string_view key) {
    std::vector<double> values = fields.numbers(key, 0, largestValue);
    if (values.size() < 2 || std::adjacent_find(values.begin(), values.end(), std::greater_equal()) != values.end())
        throw fields.fault(key, "must be two or more rising numbers");
    return values;
}

NoiseLayer noiseFromJson(const JsonFields& fields) {
    NoiseLayer noise{risingNumbers(fields, "band_edges_hz"), risingNumbers(fields, "times_s"),
                     fields.rowsOfNumbers("levels_db", silenceDb, -silenceDb)};
    const auto fits = [&](const std::vector<double>& row) { return row.size() == noise.timesSeconds.size(); };
    if (noise.levelsDb.size() + 1 != noise.bandEdgesHz.size() ||
        !std::all_of(noise.levelsDb.begin(), noise.levelsDb.end(), fits))
        throw fields.fault("levels_db", "must have a row for each band, with a level for each time");
    if (fields.has("widths"))
        noise.widths = fields.numbers("widths", 0, largestValue);
    if (!noise.widths.empty() && noise.widths.size() != noise.levelsDb.size())
        throw fields.fault("widths", "must have a number for each band");
    return noise;
}

} // namespace

Json bankToJson(const ModeBank& bank) {
    Json object{{"name", bank.name}, {"sample_rate_hz", bank.sampleRateHz}, {"onset_s", bank.onsetSeconds}};
    if (bank.sampleRateHz == std::round(bank.sampleRateHz))
        object["sample_rate_hz"] = std::llround(bank.sampleRateHz);
    if (bank.durationSeconds)
        object["duration_s"] = *bank.durationSeconds;
    object["channels"] = bank.channelCount;
    Json& modes = object["modes"] = Json::array();
    for (const Mode& mode : bank.modes)
        modes.push_back(modeToJson(mode));
    if (!bank.noise.empty())
        object["noise"] = noiseToJson(bank.noise);
    return object;
}

ModeBank bankFromJson(const JsonFields& fields) {
    ModeBank bank;
    if (fields.has("name"))
        bank.name = fields.text("name");
    bank.sampleRateHz = fields.number("sample_rate_hz", 1, 1e7);
    if (fields.has("onset_s"))
        bank.onsetSeconds = fields.number("onset_s", 0, 1e6);
    if (fields.has("duration_s"))
        bank.durationSeconds = fields.number("duration_s", 0, 1e6);
    if (fields.has("channels"))
        bank.channelCount = fields.whole("channels", 1, 1024);

    const Json& modes = fields.list("modes");
    if (modes.size() > mostModes)
        throw fields.fault("modes", "has " + std::to_string(modes.size()) + " modes, and the limit is " +
                                        std::to_string(mostModes));
    for (const Json& mode : modes)
        bank.modes.push_back(modeFromJson({mode, "mode " + std::to_string(bank.modes.size() + 1)}, bank.channelCount));
    assignIds(bank.modes);
    if (fields.has("noise"))
        bank.noise = noiseFromJson(fields.object("noise"));
    return bank;
}

} // namespace ringdown
