export type { DashboardAuthorization } from './access.ts';
export { createDashboard, type DashboardHandler, type DashboardOptions } from './handler.ts';
export { type ServedDashboard, serveDashboard, type ServeOptions } from './serve.ts';
