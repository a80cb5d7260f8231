// Puts this device's time zone first in the list of zones, under its name in the page's language.

const list = document.querySelector("[name=time_zone]");
const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
const option = [...list.options].find(({ value }) => value === timeZone);
if (option) {
  const format = new Intl.DateTimeFormat(document.documentElement.lang, { timeZone, timeZoneName: "longGeneric" });
  const name = format.formatToParts().find(({ type }) => type === "timeZoneName").value;
  const group = Object.assign(document.createElement("optgroup"), { label: list.dataset.thisDevice });
  group.append(new Option(`${name} · ${option.text}`, timeZone));
  list.options[0].after(group);
}
