#include "core/io/json_fields.h"

#include "core/base/text.h"

#include <utility>

namespace ringdown {
namespace {

constexpr int deepestNesting = 32;

std::string oneLine(const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void layOut(const Json& value, const std::string& indent, std::string& text) {
    const bool isTable = value.is_array() && !value.empty() && value.front().is_structured();
    if (!isTable && !(value.is_object() && !value.empty())) {
        text += oneLine(value);
        return;
    }
    const char* separator = isTable ? "[\n" : "{\n";
    for (const auto& item : value.items()) {
        text += std::exchange(separator, ",\n") + indent + "  ";
        if (isTable) {
            text += oneLine(item.value());
        } else {
            text += oneLine(item.key()) + ": ";
            layOut(item.value(), indent + "  ", text);
        }
    }
    text += "\n" + indent + (isTable ? "]" : "}");
}

void limitNesting(std::string_view text) {
    int depth = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (quoted && text[i] == '\\')
            ++i;
        else if (text[i] == '"')
            quoted = !quoted;
        else if (!quoted && (text[i] == ']' || text[i] == '}'))
            --depth;
        else if (!quoted && (text[i] == '[' || text[i] == '{') && ++depth > deepestNesting)
            throw Error("it is nested deeper than the limit of " + std::to_string(deepestNesting) + " levels");
    }
}

} // namespace

Json parseJson(std::string_view text) {
    limitNesting(text);
    try {
        return Json::parse(text.begin(), text.end());
    } catch (const Json::exception& error) {
        const std::string message = error.what();
        const std::size_t start = message.find("] ") + 2; // after the library's own code for the error
        throw Error("it is damaged, or is not JSON: " + message.substr(start, message.find("; last read") - start));
    }
}

std::string layOutJson(const Json& document) {
    std::string text;
    layOut(document, "", text);
    return text + "\n";
}

JsonFields::JsonFields(const Json& object, std::string place) : object_(object), place_(std::move(place)) {
    if (!object.is_object())
        throw Error((place_.empty() ? "it" : place_) + " must be a JSON object, in braces");
}

bool JsonFields::has(std::string_view key) const {
    const auto found = object_.find(std::string(key));
    return found != object_.end() && !found->is_null();
}

double JsonFields::number(std::string_view key, double minimum, double maximum) const {
    return numberIn(at(key), key, minimum, maximum);
}

int JsonFields::whole(std::string_view key, int minimum, int maximum) const {
    const double value = number(key, minimum, maximum);
    if (value != std::round(value))
        throw mismatch(key, "a whole number", at(key));
    return static_cast<int>(value);
}

bool JsonFields::flag(std::string_view key) const {
    if (!at(key).is_boolean())
        throw mismatch(key, "true or false", at(key));
    return at(key).get<bool>();
}

std::string JsonFields::text(std::string_view key) const {
    if (!at(key).is_string())
        throw mismatch(key, "text in quotes", at(key));
    return at(key).get<std::string>();
}

const Json& JsonFields::list(std::string_view key) const {
    if (!at(key).is_array())
        throw mismatch(key, "a list", at(key));
    return at(key);
}

JsonFields JsonFields::object(std::string_view key) const {
    return {at(key), (place_.empty() ? "" : place_ + ", ") + std::string(key)};
}

std::vector<JsonFields> JsonFields::objects(std::string_view key, const std::string& noun) const {
    std::vector<JsonFields> items;
    for (const Json& item : list(key))
        items.emplace_back(item, (place_.empty() ? "" : place_ + ", ") + noun + " " + std::to_string(items.size() + 1));
    return items;
}

std::vector<double> JsonFields::numbers(std::string_view key, double minimum, double maximum) const {
    return numbersIn(at(key), key, minimum, maximum);
}

std::vector<std::vector<double>> JsonFields::rowsOfNumbers(std::string_view key, double minimum, double maximum) const {
    std::vector<std::vector<double>> rows;
    for (const Json& row : list(key))
        rows.push_back(numbersIn(row, key, minimum, maximum));
    return rows;
}

SettingValue JsonFields::setting(const SettingInfo& info) const {
    const Json& value = at(info.key);
    try {
        return info.parse(value.is_string() ? value.get<std::string>() : oneLine(value));
    } catch (const Error&) {
        throw mismatch(info.key, info.range(), value);
    }
}

Error JsonFields::fault(std::string_view key, const std::string& cause) const {
    return Error((place_.empty() ? "" : place_ + ": ") + '"' + std::string(key) + "\" " + cause);
}

const Json& JsonFields::at(std::string_view key) const {
    const auto found = object_.find(std::string(key));
    if (found == object_.end())
        throw fault(key, "is missing");
    return *found;
}

Error JsonFields::mismatch(std::string_view key, const std::string& wanted, const Json& given) const {
    return fault(key, "must be " + wanted + ", not " + given.dump(-1, ' ', true).substr(0, 40));
}

double JsonFields::numberIn(const Json& value, std::string_view key, double minimum, double maximum) const {
    if (!value.is_number())
        throw mismatch(key, "a number", value);
    const auto number = value.get<double>();
    if (number < minimum || number > maximum)
        throw mismatch(key, "from " + toText(minimum) + " to " + toText(maximum), value);
    return number;
}

std::vector<double> JsonFields::numbersIn(const Json& value, std::string_view key, double minimum,
                                          double maximum) const {
    if (!value.is_array())
        throw mismatch(key, "a list of numbers", value);
    std::vector<double> result;
    for (const Json& item : value)
        result.push_back(numberIn(item, key, minimum, maximum));
    return result;
}

Json settingToJson(const SettingInfo& info, SettingValue value) {
    if (!value || !info.choices.empty())
        return info.toText(value);
    return info.whole ? Json(std::llround(*value)) : Json(*value);
}

} // namespace ringdown
