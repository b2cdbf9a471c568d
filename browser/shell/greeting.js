// Runs first, and is written for any browser, however old: the shell's words, and whether it can start at all.

var WORDS = JSON.parse(document.getElementById("words").text);
var language = "en";

function word(key) {
  return WORDS[key][language];
}

function speak(code) {
  language = document.documentElement.lang = code;
  var nodes = document.querySelectorAll("[data-word]");
  for (var at = 0; at < nodes.length; at++) nodes[at].textContent = word(nodes[at].getAttribute("data-word"));
}

function refuse(key, detail) {
  document.getElementById("starting").style.display = "none";
  document.getElementById("refusal").textContent = word(key) + (detail ? " (" + detail + ")" : "");
}

(function () {
  var chosen = /[?&]lang=(\w+)/.exec(location.hash);
  var tags = (chosen ? [chosen[1]] : []).concat(navigator.languages || [navigator.language || ""], "en");
  for (var at = tags.length - 1; at >= 0; at--) {
    var code = tags[at].toLowerCase().split("-")[0].replace("gsw", "de");
    if (WORDS.intro[code]) language = code;
  }
  speak(language);
  document.getElementById("starting").style.display = "block";
})();

var isModern = Boolean(
  window.WebAssembly && WebAssembly.Tag && window.Worker && window.DecompressionStream && CSS.supports("selector(:has(a))")
);
if (!isModern) refuse("too_old");
else addEventListener("DOMContentLoaded", function () {
  if (!window.isWhole) refuse("cut_short");
});
