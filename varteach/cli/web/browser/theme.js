// Sets light or dark before the page is painted. It follows the system until the reader chooses.

(() => {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;
  let chosen = null;
  try {
    chosen = localStorage.getItem("varteach-theme");
  } catch {
    // A locked-down browser may keep nothing.
  }

  function apply(printing = false) {
    const dark = !printing && (chosen ? chosen === "dark" : system.matches);
    root.dataset.theme = dark ? "dark" : "light";
    root.dataset.jpThemeLight = String(!dark); // by which the panels' style sheet goes
    const button = document.querySelector(".bar .theme");
    if (button) button.textContent = dark ? "Light" : "Dark";
  }

  function toggle() {
    chosen = root.dataset.theme === "dark" ? "light" : "dark";
    apply();
    try {
      localStorage.setItem("varteach-theme", chosen);
    } catch {
      // The choice then holds for this page alone.
    }
  }

  apply();
  system.addEventListener("change", () => apply());
  addEventListener("beforeprint", () => apply(true));
  addEventListener("afterprint", () => apply());
  addEventListener("DOMContentLoaded", () => {
    apply();
    document.querySelector(".bar .theme").addEventListener("click", toggle);
  });
})();
