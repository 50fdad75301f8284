#include "core/export/source_text.h"
#include "core/export/takes.h"

namespace ringdown {

ExportFiles decentSamplerFiles(const ExportJob& job) {
    const std::vector<Zone> zones = zonesOf(job);
    const double release = releaseDampingPerSecond(job.bank.playing);
    const auto attribute = [](const char* name, int value) {
        return " " + std::string(name) + "=\"" + std::to_string(value) + "\"";
    };
    std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<DecentSampler minVersion=\"1.0.0\">\n  <groups ";
    // With no envelope a sample plays to its end.
    text += release > 0 ? R"(attack="0" release=")" + decimal(std::min(t60Seconds(release), 25.0), 3) + "\">\n"
                        : "ampEnvEnabled=\"false\">\n";
    const int turns = job.settings.roundRobins;
    for (int turn = 1; turn <= turns; ++turn) {
        text += "    <group ampVelTrack=\"1\"";
        if (turns > 1)
            text += " seqMode=\"round_robin\"" + attribute("seqLength", turns) + attribute("seqPosition", turn);
        text += ">\n";
        for (const Zone& zone : zones)
            if (zone.turn == turn)
                text += "      <sample path=\"" + zone.sample.name.generic_string() + "\"" +
                        attribute("rootNote", zone.key) + attribute("loNote", zone.lowKey) +
                        attribute("hiNote", zone.highKey) + attribute("loVel", zone.lowVelocity) +
                        attribute("hiVel", zone.highVelocity) + "/>\n";
        text += "    </group>\n";
    }
    return withSamples({job.fileName, text + "  </groups>\n</DecentSampler>\n"}, zones);
}

} // namespace ringdown
