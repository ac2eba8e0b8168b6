// The browser's storage, which may be full or forbidden.

function shelf(area) {
  return {
    read(key) {
      try {
        return JSON.parse(window[area].getItem(key));
      } catch {
        return null;
      }
    },
    /** Says whether it is kept. */
    write(key, value) {
      try {
        window[area].setItem(key, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
  };
}

export const allTabs = shelf("localStorage");
/** It outlives a reload. */
export const thisTab = shelf("sessionStorage");
