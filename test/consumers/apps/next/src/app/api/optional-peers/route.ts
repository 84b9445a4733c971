// Has the build bundle the code that loads optional peers, none of which is installed.
import { AmazonBedrock, Google } from 'turnwire/models'
import { postgresStore } from 'turnwire/postgres'

export const GET = (): Response => Response.json([AmazonBedrock, Google, postgresStore].map((value) => typeof value))
