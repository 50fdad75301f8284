#include "core/io/bank_file.h"

#include "core/base/text.h"
#include "core/io/bank_json.h"
#include "core/io/bank_unknown_keys.h"
#include "core/io/files.h"
#include "core/io/text_encoding.h"

#include <fstream>

namespace ringdown {
namespace {

namespace fs = std::filesystem;

constexpr int bankFormatVersion = 1;
constexpr std::size_t largestBankBytes = 16 << 20;

/// With links resolved, so that ".." in a relative path means the same to us as to the system.
fs::path resolved(const fs::path& path) {
    std::error_code error;
    const fs::path result = fs::weakly_canonical(fs::absolute(path), error);
    return error ? fs::absolute(path).lexically_normal() : result;
}

AnalysisSettings analysisFromJson(const JsonFields& fields) {
    AnalysisSettings settings = settingsFromJson(analysisSettings(), fields);
    if (fields.has("picked_channels")) {
        const std::vector<double> channels = fields.numbers("picked_channels", 0, 1e6);
        settings.pickedChannels.emplace(channels.begin(), channels.end());
    }
    return settings;
}

class NewerBank : public Error {
    using Error::Error;
};

void checkFormat(const JsonFields& fields) {
    if (!fields.has("format") || fields.text("format") != "ringdown")
        throw Error(R"(this is not a Ringdown bank: it lacks "format": "ringdown")");
    if (const double version = fields.number("version", 1, 1e9); version > bankFormatVersion)
        throw NewerBank("this bank has format version " + toText(version) + ", from a newer Ringdown; this " +
                        "one reads up to version " + std::to_string(bankFormatVersion));
}

BankFile fileFromJson(const JsonFields& fields, const fs::path& folder) {
    checkFormat(fields);
    BankFile file{bankFromJson(fields)};
    if (fields.has("source")) {
        const JsonFields source = fields.object("source");
        file.source = {(folder / source.text("path")).lexically_normal(),
                       source.has("hash") ? source.text("hash") : ""};
    }
    if (fields.has("analysis"))
        file.settings = analysisFromJson(fields.object("analysis"));
    return file;
}

Json fileToJson(const BankFile& file, const fs::path& folder) {
    Json document{{"format", "ringdown"}, {"version", bankFormatVersion}};
    if (file.source)
        document["source"] = {{"path", resolved(file.source->path).lexically_proximate(folder).generic_string()},
                              {"hash", file.source->hash}};
    if (file.settings) {
        document["analysis"] = settingsToJson(analysisSettings(), *file.settings);
        if (file.settings->pickedChannels)
            document["analysis"]["picked_channels"] = *file.settings->pickedChannels;
    }
    document.update(bankToJson(file.bank));
    return document;
}

/// Ringdown writes the format and the version first, so they can be read even from a bank that is beyond our limits.
std::string openingKeysOf(const fs::path& path) {
    std::string bytes(1024, '\0');
    std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
    const std::string text = toUtf8(bytes);
    return text.substr(0, text.find(',', text.find(',') + 1)) + "}";
}

/// Throws NewerBank, and nothing else, if the JSON that `read` gives says so.
template <class Read>
void refuseIfNewer(const fs::path& path, Read read) {
    try {
        if (std::error_code ignored; fs::is_regular_file(path, ignored))
            checkFormat({parseJson(read(path)), ""});
    } catch (const NewerBank&) {
        throw;
    } catch (const Error&) {
        return; // it is no bank, or has some other fault
    }
}

void refuseToReplaceNewerBank(const fs::path& path) try {
    refuseIfNewer(path, openingKeysOf);
    refuseIfNewer(path, [](const fs::path& old) { return toUtf8(readFile(old, largestBankBytes)); });
} catch (const NewerBank& error) {
    throw Error(path, std::string("will not be overwritten: ") + error.what());
}

} // namespace

BankFile readBankFile(const fs::path& path) {
    namingFile(path, [&] { refuseIfNewer(path, openingKeysOf); });
    const std::string text = readFile(path, largestBankBytes);
    return namingFile(path, [&] {
        const fs::path folder = resolved(path).parent_path();
        const Json document = parseJson(toUtf8(text));
        BankFile file = fileFromJson({document, ""}, folder);
        file.unknownKeys = unknownKeysOf(document, fileToJson(file, folder));
        return file;
    });
}

void writeBankFile(const fs::path& path, const BankFile& file) {
    const fs::path folder = resolved(path).parent_path();
    Json document = fileToJson(file, folder);
    restoreUnknownKeys(document, file.unknownKeys);
    const std::string text = layOutJson(document);
    // A bank that would not open again must not replace one that does.
    try {
        fileFromJson({parseJson(text), ""}, folder);
        if (text.size() > largestBankBytes)
            throw Error("it would be larger than the limit of " + std::to_string(largestBankBytes >> 20) + " MB");
    } catch (const Error& error) {
        throw Error(path, std::string("cannot be saved: ") + error.what());
    }
    refuseToReplaceNewerBank(path);
    writeFileAtomically(path, text);
}

} // namespace ringdown
