#include "core/bank/mode_text.h"

#include "core/bank/edits.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace ringdown {
namespace {

enum class Column { Other, Hz, KHz, Note, T60, T60Ms, Tau, Damping, Q, Db, Amplitude, Degrees, Radians, On };
using Row = std::vector<std::string>;

std::string lowerTrimmed(std::string text) {
    text.erase(text.find_last_not_of(" \t") + 1);
    text.erase(0, text.find_first_not_of(" \t"));
    for (char& letter : text)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 0x20) : letter;
    return text;
}

std::vector<Row> splitRows(std::string_view text, char separator) {
    std::vector<Row> rows{{""}};
    bool quoted = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char letter = text[i];
        if (letter == '"' && (quoted || lowerTrimmed(rows.back().back()).empty()))
            quoted = !quoted;
        else if (!quoted && letter == separator)
            rows.back().emplace_back();
        else if (quoted || (letter != '\n' && letter != '\r'))
            rows.back().back() += letter;
        else if (letter == '\n' || !text.substr(i + 1).starts_with('\n'))
            rows.push_back({""});
    }
    for (Row& row : rows)
        std::transform(row.begin(), row.end(), row.begin(), lowerTrimmed);
    return rows;
}

/// Judged by the last row, which is neither a title nor a header.
char separatorOf(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
    text.remove_prefix(text.find_last_of("\r\n") + 1);
    for (const char separator : {'\t', ';'})
        if (text.find(separator) != std::string_view::npos)
            return separator;
    return ',';
}

Column columnNamed(const std::string& heading) {
    std::string words = " ";
    for (const char letter : heading)
        words += (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ? letter : ' ';
    words += ' ';
    const auto has = [&](std::string_view word) { return words.find(word) != std::string::npos; };
    if (has("error") || has("snr") || has("bandwidth") || has(" ratio"))
        return Column::Other;
    if (has("phase"))
        return has(" rad") ? Column::Radians : Column::Degrees;
    if (has("freq") || has(" hz ") || has(" khz ") || words == " f ")
        return has(" khz ") ? Column::KHz : Column::Hz;
    if (has("damping") || has("decay rate") || has(" per s") || has(" 1 s "))
        return Column::Damping;
    if (has(" tau ") || has("time constant"))
        return Column::Tau;
    if (has("t60") || has("decay"))
        return has(" ms ") ? Column::T60Ms : Column::T60;
    if (has(" db") || (has("level") && !has(" lin")))
        return Column::Db;
    if (has(" amp") || has("gain") || has("level"))
        return Column::Amplitude;
    if (has(" q "))
        return Column::Q;
    if (words == " note ")
        return Column::Note;
    return words == " on " || has("enabled") ? Column::On : Column::Other;
}

std::optional<double> numberInCell(std::string cell) {
    if (cell.starts_with("\u2212"))
        cell.replace(0, std::string_view("\u2212").size(), "-");
    for (const std::string_view space : {" ", "\u00a0", "\u202f"}) // between thousands
        for (std::size_t at = 0; (at = cell.find(space, at)) != std::string::npos;)
            cell.erase(at, space.size());
    // Of a point and a comma, the later one marks the decimals.
    if (cell.find(',') != std::string::npos && cell.find('.') != std::string::npos)
        std::erase(cell, cell.rfind(',') < cell.rfind('.') ? ',' : '.');
    std::replace(cell.begin(), cell.end(), ',', '.');
    if (cell == "inf" || cell == "-inf")
        return cell == "inf" ? HUGE_VAL : -HUGE_VAL;
    return parseNumber(cell);
}

bool switchInCell(const std::string& cell) {
    for (const std::string_view word : {"1", "true", "yes", "on", "x"})
        if (cell == word)
            return true;
    for (const std::string_view word : {"0", "false", "no", "off"})
        if (cell == word)
            return false;
    throw Error("\"" + cell.substr(0, 40) + "\" is neither 1 for on nor 0 for off");
}

Mode modeInRow(const Row& row, const std::vector<Column>& columns) {
    Mode mode{{-1, dampingForT60(1), 0.1, -pi / 2}};
    std::map<Column, double> values;
    for (std::size_t i = 0; i < std::min(row.size(), columns.size()); ++i) {
        if (row[i].empty() || columns[i] == Column::Other)
            continue;
        if (columns[i] == Column::On) {
            mode.offReason = switchInCell(row[i]) ? OffReason::None : OffReason::User;
        } else if (const auto value = columns[i] == Column::Note ? parseNote(row[i]) : numberInCell(row[i])) {
            values[columns[i]] = *value;
        } else if (columns[i] != Column::Note) {
            throw Error("\"" + row[i].substr(0, 40) + "\" in column " + std::to_string(i + 1) + " is not a number");
        }
    }
    // Where two columns say the same thing, the later line here wins.
    const auto read = [&](Column column, double& into, auto convert) {
        if (values.contains(column))
            into = convert(values[column]);
    };
    read(Column::Note, mode.frequencyHz, [](double note) { return noteToHz(note); });
    read(Column::KHz, mode.frequencyHz, [](double kHz) { return 1000 * kHz; });
    read(Column::Hz, mode.frequencyHz, std::identity());
    read(Column::Q, mode.dampingPerSecond, [&](double q) { return pi * mode.frequencyHz / q; });
    read(Column::Tau, mode.dampingPerSecond, [](double seconds) { return 1 / seconds; });
    read(Column::Damping, mode.dampingPerSecond, std::identity());
    read(Column::T60Ms, mode.dampingPerSecond, [](double ms) { return dampingForT60(ms / 1000); });
    read(Column::T60, mode.dampingPerSecond, dampingForT60);
    read(Column::Amplitude, mode.amplitude, std::identity());
    read(Column::Db, mode.amplitude, dbToAmplitude);
    read(Column::Radians, mode.phaseRad, std::identity());
    read(Column::Degrees, mode.phaseRad, [](double degrees) { return degrees * pi / 180; });

    const auto require = [](double value, const std::string& cause) {
        if (!(value >= 0 && value <= largestModeValue))
            throw Error(cause);
    };
    require(mode.frequencyHz, "the frequency is missing or impossible");
    require(mode.dampingPerSecond, "the decay must be above 0");
    require(std::abs(mode.amplitude), "the level is too high");
    require(std::abs(mode.phaseRad), "the phase is too large");
    return mode;
}

/// The columns that a row names, if it is a header.
std::optional<std::vector<Column>> headerIn(const Row& row) {
    std::vector<Column> columns(row.size());
    std::transform(row.begin(), row.end(), columns.begin(), columnNamed);
    const auto pitched = [](Column column) { return column >= Column::Hz && column <= Column::Note; };
    return std::any_of(columns.begin(), columns.end(), pitched) ? std::optional(columns) : std::nullopt;
}

} // namespace

std::string modesToText(const std::vector<Mode>& modes, char separator) {
    std::string text;
    const auto addRow = [&](const Row& cells) {
        for (const std::string& cell : cells)
            text += cell + separator;
        text.back() = '\n';
    };
    constexpr int digits = 12;
    addRow({"Frequency (Hz)", "T60 (s)", "Level (dB)", "Phase (degrees)", "On"});
    for (const Mode& mode : modes)
        addRow({toSignificant(mode.frequencyHz, digits), toSignificant(t60Seconds(mode.dampingPerSecond), digits),
                toSignificant(amplitudeToDb(mode.amplitude), digits),
                toSignificant(std::arg(mode.gain()) * 180 / pi, digits), mode.enabled() ? "1" : "0"});
    return text;
}

std::vector<Mode> modesFromText(std::string_view text) {
    if (text.starts_with("\ufeff"))
        text.remove_prefix(std::string_view("\ufeff").size());
    const char separator = separatorOf(text);
    const std::vector<Row> rows = splitRows(text, separator);
    // Above the modes there may be titles, and then a header. A title may have a number in it, but not in front.
    const auto startsWithNumber = [](const Row& row) { return numberInCell(row.front()).has_value(); };
    const auto hasNumber = [](const Row& row) { return std::any_of(row.begin(), row.end(), numberInCell); };
    std::optional<std::vector<Column>> header;
    std::size_t first = std::find_if(rows.begin(), rows.end(), hasNumber) - rows.begin();
    for (std::size_t i = 0; i < rows.size() && !startsWithNumber(rows[i]) && !(header && hasNumber(rows[i])); ++i) {
        if (const auto named = hasNumber(rows[i]) ? std::nullopt : headerIn(rows[i])) {
            header = named;
            first = i + 1;
        }
    }
    const bool mayBeDecimals = !header && separator == ',' && text.find('.') == std::string_view::npos;

    const std::vector<Column> usual{Column::Hz, Column::T60, Column::Db, Column::Degrees, Column::On};
    std::vector<Mode> modes;
    for (std::size_t i = first; i < rows.size(); ++i) {
        const Row& row = rows[i];
        if (std::all_of(row.begin(), row.end(), std::mem_fn(&std::string::empty)) || row.front().starts_with('#'))
            continue;
        try {
            if (modes.size() == mostModes)
                throw Error("a bank can have at most " + std::to_string(mostModes) + " modes");
            if (header && row.size() > header->size() && !row[header->size()].empty())
                throw Error("it has more cells than the header; with decimal commas, part the cells with semicolons");
            if (mayBeDecimals && row.size() == 2)
                throw Error("its comma could mark decimals or a second column; use a decimal point, or add a header");
            modes.push_back(modeInRow(row, header ? *header : usual));
        } catch (const Error& error) {
            throw Error("row " + std::to_string(i + 1) + ": " + error.what());
        }
    }
    if (modes.empty())
        throw Error("there are no rows of modes in it: each needs at least a frequency in Hz");
    return modes;
}

} // namespace ringdown
