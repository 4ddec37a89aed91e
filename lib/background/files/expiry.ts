import { lastsOneDay, listFiles } from "../../data/files/database";

const ALARM = "delete old files";

/** A client that never comes back would otherwise leave its files on the disk. */
export function deleteOldFilesLater(): void {
  void chrome.alarms.create(ALARM, { periodInMinutes: 60 });
}

export function listenForExpiry(): void {
  chrome.alarms.onAlarm.addListener(async ({ name }) => {
    if (name !== ALARM) return;
    // Listing deletes those whose day is over.
    if (!(await listFiles()).some(lastsOneDay)) await chrome.alarms.clear(ALARM);
  });
}
