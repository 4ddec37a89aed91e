/** The port is part of each demo site's origin, and so of tool names, grants and the sites' stored data. */
export const DEMO_PORT = 7420;
