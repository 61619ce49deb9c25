export type { DashboardAuthorization } from './access.ts';
export { createDashboard, type DashboardHandler, type DashboardOptions } from './handler.ts';
export { serveDashboard } from './serve.ts';
