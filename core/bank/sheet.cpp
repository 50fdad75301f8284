#include "core/bank/sheet.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace ringdown {
namespace {

std::string lowerTrimmed(std::string text) {
    text.erase(text.find_last_not_of(" \t") + 1);
    text.erase(0, text.find_first_not_of(" \t"));
    for (char& letter : text)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 0x20) : letter;
    return text;
}

/// Whether these spaces come before a unit in brackets, as in "Frequency (Hz)".
bool joinsUnit(std::string_view text) {
    return text.starts_with(" (") || text.starts_with(" [");
}

std::vector<Sheet::Row> splitRows(std::string_view text, char separator) {
    std::vector<Sheet::Row> rows{{""}};
    bool quoted = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char letter = text[i];
        if (letter == '"' && (quoted || lowerTrimmed(rows.back().back()).empty()))
            quoted = !quoted;
        else if (!quoted && letter == ' ' && separator == ' ' &&
                 (rows.back().back().empty() || joinsUnit(text.substr(i))))
            rows.back().back() += rows.back().back().empty() ? "" : " ";
        else if (!quoted && letter == separator)
            rows.back().emplace_back();
        else if (quoted || (letter != '\n' && letter != '\r'))
            rows.back().back() += letter;
        else if (letter == '\n' || !text.substr(i + 1).starts_with('\n'))
            rows.push_back({""});
    }
    for (Sheet::Row& row : rows)
        std::transform(row.begin(), row.end(), row.begin(), lowerTrimmed);
    return rows;
}

std::size_t leadingDigits(std::string_view text) {
    return std::min(text.find_first_not_of("0123456789"), text.size());
}

/// The mark in "1,250", "12.400" or "1 250,5", if it stands where one for thousands would. Otherwise 0.
char possibleThousandsMark(std::string_view cell) {
    cell.remove_prefix(std::min(cell.find_first_not_of("+- "), cell.size()));
    const std::size_t digits = leadingDigits(cell);
    const bool fits = digits >= 1 && digits <= 3 && cell[0] != '0' && cell.size() > digits &&
                      leadingDigits(cell.substr(digits + 1)) == 3 && cell.find('e') == std::string_view::npos;
    return fits ? cell[digits] : '\0';
}

/// Judged by the last row, which is neither a title nor a header.
char separatorOf(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
    text.remove_prefix(text.find_last_of("\r\n") + 1);
    for (const char separator : {'\t', ';', ','})
        if (text.find(separator) != std::string_view::npos)
            return separator;
    const bool oneNumber = std::ranges::count(text, ' ') == 1 && possibleThousandsMark(text) == ' ';
    const Sheet::Row words = splitRows(text, ' ').front();
    return words.size() > 1 && parseNumber(words[1]) && !oneNumber ? ' ' : ',';
}

/// The mark that this cell shows to be for decimals, or 0.
char decimalMarkIn(std::string_view cell) {
    const std::size_t last = cell.find_last_of(".,");
    if (last == std::string_view::npos || possibleThousandsMark(cell) == cell[last])
        return 0;
    return cell[last];
}

} // namespace

Sheet::Sheet(std::string_view text) {
    if (text.starts_with("\ufeff"))
        text.remove_prefix(std::string_view("\ufeff").size());
    separator_ = separatorOf(text);
    rows_ = splitRows(text, separator_);
    std::string marks;
    for (const Row& row : rows_)
        for (const std::string& cell : row)
            if (const char mark = decimalMarkIn(cell); mark != 0 && number(cell))
                marks += mark;
    if (!marks.empty() && marks.find_first_not_of(marks.front()) == std::string::npos)
        decimalMark_ = marks.front();
}

bool Sheet::isAmbiguous(std::string_view cell) const {
    // Semicolons come from where commas mark decimals, and anywhere else a point does.
    const char mark = possibleThousandsMark(cell);
    return decimalMark_ == 0 && decimalMarkIn(cell) == 0 && (mark == ',' || (mark == '.' && separator_ == ';'));
}

std::optional<double> Sheet::number(std::string_view cell) const {
    std::string text = lowerTrimmed(std::string(cell));
    for (const auto& [typeset, plain] :
         {std::pair<std::string_view, char>{"\u2212", '-'}, {"\u00a0", ' '}, {"\u202f", ' '}})
        for (std::size_t at = 0; (at = text.find(typeset, at)) != std::string::npos;)
            text.replace(at, typeset.size(), 1, plain);
    text = lowerTrimmed(text);
    if (const char mark = possibleThousandsMark(text); mark == ' ' || mark == '\'') {
        std::erase(text, mark);
    } else if (mark == '.' || mark == ',') {
        const char decimals = decimalMarkIn(text) != 0 ? decimalMarkIn(text) : decimalMark_;
        if (decimals != 0 && decimals != mark)
            std::erase(text, mark);
    }
    std::replace(text.begin(), text.end(), ',', '.');
    if (text == "inf" || text == "-inf")
        return text == "inf" ? HUGE_VAL : -HUGE_VAL;
    return parseNumber(text);
}

} // namespace ringdown
